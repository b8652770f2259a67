core_sources += files(
  'fd-line.c',
  'hayes.c',
  'line.c',
  'modem.c',
  'port-lock.c',
  'port-settings.c',
  'port.c',
  'ports.c',
  'serial-port.c',
  'virtual-port.c',
)
