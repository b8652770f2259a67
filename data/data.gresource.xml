<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/watchstand/Watchstand">
    <file>demo.ths</file>
  </gresource>
</gresources>
