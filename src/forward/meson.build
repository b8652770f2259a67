core_sources += files('forwarder.c', 'settings.c')
