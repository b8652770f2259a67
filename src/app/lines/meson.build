app_sources += files('lines.c')
