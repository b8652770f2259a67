core_sources += files('alarm.c', 'callout-log.c', 'entry.c')
