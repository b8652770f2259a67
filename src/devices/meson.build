core_sources += files(
  'catalog.c',
  'register-map.c',
  'register-reader.c',
  'thomson/cim.c',
  'thomson/controller.c',
  'thomson/key-press.c',
  'thomson/mec20.c',
  'thomson/tsc800.c',
)
