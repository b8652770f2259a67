<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/watchstand/Watchstand/alarms">
    <file>alarms.css</file>
    <file>list-window.ui</file>
    <file>order-dialog.ui</file>
    <file>table.ui</file>
  </gresource>
</gresources>
