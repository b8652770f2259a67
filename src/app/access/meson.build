app_sources += files('access.c')
