<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/watchstand/Watchstand/panels">
    <file>panels.css</file>
  </gresource>
</gresources>
