# It sees no GTK, and has a unit test.
fleet_summary = files('summary.c')

app_sources += fleet_summary + files('fleet.c', 'list.c', 'roster.c', 'row.c', 'tally.c', 'view.c')

fleet_ui = meson.project_source_root() / 'ui' / 'fleet'
app_sources += gnome.compile_resources('fleet-resources', fleet_ui / 'fleet.gresource.xml',
  source_dir: fleet_ui, c_name: 'ws_fleet')
