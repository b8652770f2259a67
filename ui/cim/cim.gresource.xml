<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/watchstand/Watchstand/cim">
    <file>cim.css</file>
    <file>dialog.ui</file>
    <file>form.ui</file>
  </gresource>
  <gresource prefix="/org/watchstand/Watchstand/icons/scalable/actions">
    <file>ws-edited-symbolic.svg</file>
  </gresource>
</gresources>
