<?xml version="1.0" encoding="UTF-8"?>
<schemalist gettext-domain="watchstand">
  <schema id="org.watchstand.Watchstand" path="/org/watchstand/Watchstand/">
    <key name="recent-files" type="aay">
      <default>[]</default>
      <summary>Recent site lists</summary>
      <description>The paths of the last four site lists opened or saved, newest first.</description>
    </key>
    <key name="appearance" type="s">
      <choices>
        <choice value="system"/>
        <choice value="light"/>
        <choice value="dark"/>
      </choices>
      <default>'system'</default>
      <summary>Appearance</summary>
      <description>Whether the window is light, is dark, or follows the system.</description>
    </key>
  </schema>
</schemalist>
