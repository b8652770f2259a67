<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/watchstand/Watchstand/fleet">
    <file>fleet.css</file>
    <file>view.ui</file>
  </gresource>
  <gresource prefix="/org/watchstand/Watchstand/icons/scalable/actions">
    <file>ws-fleet-symbolic.svg</file>
  </gresource>
</gresources>
