sim_sources = files(
  'callout.c',
  'cim.c',
  'controller.c',
  'faults.c',
  'forms-line.c',
  'forms-phone.c',
  'forms.c',
  'gateway.c',
  'hayes.c',
  'log.c',
  'mec20-face.c',
  'mec20.c',
  'menu.c',
  'modbus.c',
  'modem.c',
  'phone.c',
  'plant.c',
  'port.c',
  'scenario.c',
  'server.c',
  'site.c',
  'statement.c',
  'tcp.c',
  'terminal-speed.c',
  'terminal.c',
  'tsc800-face.c',
  'tsc800.c',
  'wire.c',
  'world.c',
)

sim_dep = declare_dependency(
  link_with: static_library('sim', sim_sources, dependencies: core_dep),
  dependencies: core_dep,
)

watchstand_sim = executable('watchstand-sim', 'console.c', 'main.c', 'site-list.c',
  dependencies: sim_dep,
  install: true,
)

install_subdir(meson.project_source_root() / 'data' / 'scenarios',
  install_dir: get_option('datadir') / meson.project_name(),
)
