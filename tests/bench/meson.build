# The programs that tools/bench runs. They are not tests. docs/performance.md has the method.
gtk_dep = dependency('gtk4', include_type: 'system')
modbus_dep = dependency('libmodbus', include_type: 'system', required: false)

bench_programs = [
  executable('bench-engine', 'engine.c', dependencies: core_dep),
  executable('bench-history', 'history.c', past_sources, dependencies: [sim_dep, chart_dep]),
  executable('bench-soak', 'soak.c',
    include_directories: include_directories('../engine'), dependencies: rig_dep),
  executable('bench-empty-window', 'empty-window.c', dependencies: gtk_dep),
  shared_module('bench-window-probe', 'window-probe.c',
    dependencies: [gtk_dep, cc.find_library('dl', required: false)]),
]
if modbus_dep.found()
  bench_programs += executable('bench-libmodbus', 'libmodbus.c', dependencies: [modbus_dep, gio_dep])
endif
alias_target('bench-programs', bench_programs)
