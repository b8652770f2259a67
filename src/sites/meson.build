core_sources += files(
  'access.c',
  'decode.c',
  'files.c',
  'format.c',
  'json-text.c',
  'keys.c',
  'place.c',
  'rules.c',
  'site-file.c',
  'site-list.c',
  'site.c',
)
