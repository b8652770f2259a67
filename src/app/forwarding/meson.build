app_sources += files('arguments.c', 'dialog.c', 'forwarding.c')

forwarding_ui = meson.project_source_root() / 'ui' / 'forwarding'
app_sources += gnome.compile_resources('forwarding-resources',
  forwarding_ui / 'forwarding.gresource.xml', source_dir: forwarding_ui, c_name: 'ws_forwarding')
