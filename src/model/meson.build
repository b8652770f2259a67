core_sources += files('clock.c', 'command.c', 'error.c', 'point.c', 'reading.c', 'text.c')
