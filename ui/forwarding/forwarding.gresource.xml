<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/watchstand/Watchstand/forwarding">
    <file>forwarding.css</file>
    <file>dialog.ui</file>
  </gresource>
</gresources>
