app_sources += files('importing.c')
