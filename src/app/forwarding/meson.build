app_sources += files('forwarding.c')
