app_sources += files('history.c')
