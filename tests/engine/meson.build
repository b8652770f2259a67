rig_dep = declare_dependency(
  link_with: static_library('rig', 'memory-line.c', 'rig.c', dependencies: sim_dep),
  dependencies: sim_dep,
)

foreach name : [
  'callouts', 'cim-settings', 'commands', 'diagnosis', 'dialling', 'field-faults', 'hayes',
  'modbus', 'polling', 'queue', 'sessions', 'soak', 'thomson',
]
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: rig_dep)
  test(name, program, suite: 'engine', kwargs: glib_test)
endforeach

# The stand-in for a UART is linked into the program, which overrides the C library for
# libserialport just as preloading would, and works under the sanitizers too.
test('serial-port',
  executable('test-serial-port', 'test-serial-port.c', 'fake-uart.c',
    dependencies: [sim_dep, cc.find_library('dl', required: false)], export_dynamic: true),
  suite: 'engine', kwargs: glib_test)
