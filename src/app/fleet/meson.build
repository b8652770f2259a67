app_sources += files('fleet.c')
