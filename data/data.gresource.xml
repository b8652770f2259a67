<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/watchstand/Watchstand">
    <file>demo.ths</file>
  </gresource>
  <gresource prefix="/org/watchstand/Watchstand/icons/scalable/apps">
    <file alias="org.watchstand.Watchstand.svg">icons/org.watchstand.Watchstand.svg</file>
  </gresource>
  <gresource prefix="/org/watchstand/Watchstand/icons/scalable/actions">
    <file alias="ws-alarm-symbolic.svg">icons/ws-alarm-symbolic.svg</file>
    <file alias="ws-connect-symbolic.svg">icons/ws-connect-symbolic.svg</file>
    <file alias="ws-disconnect-symbolic.svg">icons/ws-disconnect-symbolic.svg</file>
    <file alias="ws-done-symbolic.svg">icons/ws-done-symbolic.svg</file>
    <file alias="ws-idle-symbolic.svg">icons/ws-idle-symbolic.svg</file>
    <file alias="ws-info-symbolic.svg">icons/ws-info-symbolic.svg</file>
    <file alias="ws-list-symbolic.svg">icons/ws-list-symbolic.svg</file>
    <file alias="ws-new-symbolic.svg">icons/ws-new-symbolic.svg</file>
    <file alias="ws-normal-symbolic.svg">icons/ws-normal-symbolic.svg</file>
    <file alias="ws-offline-symbolic.svg">icons/ws-offline-symbolic.svg</file>
    <file alias="ws-open-symbolic.svg">icons/ws-open-symbolic.svg</file>
    <file alias="ws-print-symbolic.svg">icons/ws-print-symbolic.svg</file>
    <file alias="ws-cim-symbolic.svg">icons/ws-cim-symbolic.svg</file>
    <file alias="ws-help-symbolic.svg">icons/ws-help-symbolic.svg</file>
    <file alias="ws-refresh-symbolic.svg">icons/ws-refresh-symbolic.svg</file>
    <file alias="ws-save-symbolic.svg">icons/ws-save-symbolic.svg</file>
    <file alias="ws-shutdown-symbolic.svg">icons/ws-shutdown-symbolic.svg</file>
  </gresource>
</gresources>
