app_sources += files('alarms.c')
