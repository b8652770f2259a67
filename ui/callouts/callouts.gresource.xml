<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/watchstand/Watchstand/callouts">
    <file>callouts.css</file>
    <file>answer-dialog.ui</file>
    <file>call-status.ui</file>
    <file>finder.ui</file>
    <file>log-window.ui</file>
    <file>modem-dialog.ui</file>
    <file>strip.ui</file>
  </gresource>
</gresources>
