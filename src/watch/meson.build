core_sources += files(
  'engine.c',
  'event.c',
  'gate.c',
  'host.c',
  'link.c',
  'mailbox.c',
  'poller.c',
  'session.c',
  'station.c',
)
