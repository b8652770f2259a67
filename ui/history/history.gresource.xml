<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/watchstand/Watchstand/history">
    <file>history.css</file>
    <file>chart-view.ui</file>
    <file>date-entry.ui</file>
    <file>event-filter.ui</file>
    <file>events-window.ui</file>
    <file>point-picker.ui</file>
    <file>trends-window.ui</file>
  </gresource>
</gresources>
