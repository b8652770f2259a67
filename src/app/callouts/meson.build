app_sources += files(
  'answer-dialog.c',
  'call-record.c',
  'call-status.c',
  'callouts.c',
  'finder.c',
  'log-window.c',
  'modem-dialog.c',
  'strip.c',
)

callouts_ui = meson.project_source_root() / 'ui' / 'callouts'
app_sources += gnome.compile_resources('callouts-resources', callouts_ui / 'callouts.gresource.xml',
  source_dir: callouts_ui, c_name: 'ws_callouts')
