core_sources += files(
  'alarm-book.c',
  'alarm.c',
  'batch.c',
  'block.c',
  'callout-log.c',
  'database.c',
  'entry.c',
  'journal-file.c',
  'journal-read.c',
  'journal-write.c',
  'samples.c',
  'schema.c',
  'tracker.c',
  'trend.c',
)

# RETURNING needs 3.35.
core_needs += dependency('sqlite3', version: '>= 3.35')
