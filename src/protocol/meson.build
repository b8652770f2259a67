core_sources += files('modbus-rtu.c', 'queue.c', 'receiver.c', 'request.c')
