core_sources += files(
  'catalog.c',
  'register-map.c',
  'register-reader.c',
  'thomson/bypass.c',
  'thomson/cim-settings-file.c',
  'thomson/cim-settings.c',
  'thomson/cim-setup.c',
  'thomson/cim.c',
  'thomson/controller.c',
  'thomson/key-press.c',
  'thomson/mec20.c',
  'thomson/tsc800.c',
)
