app_sources += files('importing.c', 'preview.c')
