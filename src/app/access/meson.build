app_sources += files(
  'access.c',
  'logon-page.c',
  'options-dialog.c',
  'password-dialog.c',
  'password-row.c',
)

access_ui = meson.project_source_root() / 'ui' / 'access'
app_sources += gnome.compile_resources('access-resources', access_ui / 'access.gresource.xml',
  source_dir: access_ui, c_name: 'ws_access')
