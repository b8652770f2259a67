app_sources += files('reporting.c')
