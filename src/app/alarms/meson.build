app_sources += files(
  'alarms.c',
  'announcer.c',
  'board.c',
  'indicator.c',
  'lineup.c',
  'list-window.c',
  'order-dialog.c',
  'row.c',
  'standing.c',
  'table.c',
  'troubles.c',
)

alarms_ui = meson.project_source_root() / 'ui' / 'alarms'
app_sources += gnome.compile_resources('alarms-resources', alarms_ui / 'alarms.gresource.xml',
  source_dir: alarms_ui, c_name: 'ws_alarms')
