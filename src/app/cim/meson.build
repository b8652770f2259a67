app_sources += files('cim.c', 'dialog.c', 'field.c', 'files.c', 'form.c', 'identity.c')

cim_ui = meson.project_source_root() / 'ui' / 'cim'
app_sources += gnome.compile_resources('cim-resources', cim_ui / 'cim.gresource.xml',
  source_dir: cim_ui, c_name: 'ws_cim')
