schema_dir = get_option('prefix') / get_option('datadir') / 'glib-2.0' / 'schemas'
schema = files(app_id + '.gschema.xml')
install_data(schema, install_dir: schema_dir)

# The program finds this copy when it is run from the build folder.
compiled_schema = gnome.compile_schemas(depend_files: schema)

subdir('icons')
gnome.post_install(glib_compile_schemas: true)

data_resources = [
  gnome.compile_resources('data-resources', 'data.gresource.xml', c_name: 'ws_data'),
  icon_resources,
]
