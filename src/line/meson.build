core_sources += files(
  'fd-line.c',
  'fd-watch.c',
  'hayes.c',
  'line.c',
  'modem.c',
  'port-lock.c',
  'port-settings.c',
  'port.c',
  'ports.c',
  'serial-port.c',
  'tcp.c',
  'virtual-port.c',
)
