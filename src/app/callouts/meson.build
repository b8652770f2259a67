app_sources += files('callouts.c')
