core_sources += files('callout.c', 'clock.c', 'command.c', 'error.c', 'point.c', 'reading.c', 'text.c')
