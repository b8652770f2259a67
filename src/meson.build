config = configuration_data()
config.set_quoted('WS_APP_ID', app_id)
config.set_quoted('WS_VERSION', meson.project_version())
config.set_quoted('WS_LOCALE_DIR', get_option('prefix') / get_option('localedir'))
configure_file(output: 'config.h', configuration: config)

src_include = include_directories('.')

# Lowest first: a folder includes only from those before it.
core_sources = []
core_needs = [gio_dep, json_dep, serialport_dep, math_dep]
subdir('model')
subdir('line')
subdir('protocol')
subdir('sites')
subdir('records')
subdir('forward')
subdir('devices')
subdir('watch')

core_dep = declare_dependency(
  link_with: static_library('core', core_sources,
    include_directories: src_include, dependencies: core_needs),
  include_directories: src_include,
  dependencies: core_needs,
)

subdir('sim')
subdir('reports')
subdir('cli')
subdir('app')
