app_sources += files(
  'diagnose-dialog.c',
  'frame-log.c',
  'frame-view.c',
  'frame.c',
  'lines.c',
  'monitor-window.c',
  'trace-file.c',
)

lines_ui = meson.project_source_root() / 'ui' / 'lines'
app_sources += gnome.compile_resources('lines-resources', lines_ui / 'lines.gresource.xml',
  source_dir: lines_ui, c_name: 'ws_lines')
