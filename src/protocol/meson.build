core_sources += files(
  'modbus-pdu.c',
  'modbus-rtu.c',
  'modbus-tcp.c',
  'queue.c',
  'receiver.c',
  'request.c',
  'traffic.c',
)
