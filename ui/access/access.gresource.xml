<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/watchstand/Watchstand/access">
    <file>logon-page.ui</file>
    <file>options-dialog.ui</file>
    <file>password-dialog.ui</file>
    <file>password-row.ui</file>
  </gresource>
</gresources>
