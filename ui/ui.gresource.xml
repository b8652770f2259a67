<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/watchstand/Watchstand">
    <file>style.css</file>
    <file>banner.ui</file>
    <file>connect-page.ui</file>
    <file>controller-bar.ui</file>
    <file>controller-row.ui</file>
    <file>demo-menu.ui</file>
    <file>site-view.ui</file>
    <file>start-page.ui</file>
    <file>status-bar.ui</file>
    <file>window.ui</file>
    <file>dialogs/connect-to-dialog.ui</file>
    <file>dialogs/connection-dialog.ui</file>
    <file>dialogs/controller-chooser.ui</file>
    <file>dialogs/controller-dialog.ui</file>
    <file>dialogs/form-dialog.ui</file>
    <file>dialogs/port-settings-dialog.ui</file>
    <file>dialogs/site-dialog.ui</file>
  </gresource>
</gresources>
