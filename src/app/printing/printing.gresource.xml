<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/watchstand/Watchstand/printing">
    <file>page-setup-dialog.ui</file>
    <file>preview-window.ui</file>
    <file>sheet-view.ui</file>
  </gresource>
</gresources>
