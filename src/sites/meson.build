core_sources += files('access.c', 'site.c')
