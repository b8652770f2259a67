core_sources += files('callout-log.c')
