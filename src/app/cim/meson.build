app_sources += files('cim.c')
