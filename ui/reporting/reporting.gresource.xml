<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/watchstand/Watchstand/reporting">
    <file>report-chooser.ui</file>
    <file>reporting.css</file>
    <file>reports-window.ui</file>
    <file>rule-dialog.ui</file>
    <file>site-item.ui</file>
  </gresource>
</gresources>
