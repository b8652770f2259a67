core_sources += files('port-settings.c', 'ports.c')
