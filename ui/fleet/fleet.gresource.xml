<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/watchstand/Watchstand/fleet">
    <file>view.ui</file>
  </gresource>
</gresources>
