app_sources += files('printing.c')
