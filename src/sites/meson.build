core_needs += dependency('libsodium', version: '>= 1.0.18')

core_sources += files(
  'access.c',
  'csv.c',
  'decode.c',
  'files.c',
  'format.c',
  'generator.c',
  'guesses.c',
  'import-header.c',
  'import.c',
  'json-text.c',
  'keys.c',
  'password-file.c',
  'password-hash.c',
  'passwords.c',
  'place.c',
  'rules.c',
  'site-file.c',
  'site-list.c',
  'site.c',
  'test-rule.c',
)
