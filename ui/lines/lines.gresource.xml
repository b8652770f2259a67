<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/watchstand/Watchstand/lines">
    <file>diagnose.css</file>
    <file>diagnose-dialog.ui</file>
    <file>frame-view.ui</file>
    <file>lines.css</file>
    <file>monitor-window.ui</file>
  </gresource>
</gresources>
