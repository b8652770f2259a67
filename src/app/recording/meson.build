app_sources += files('recording.c')
