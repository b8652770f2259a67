core_sources += files(
  'alarm-topics.c',
  'controller-topics.c',
  'forwarder.c',
  'payloads.c',
  'program-queue.c',
  'program.c',
  'publisher-thread.c',
  'publisher.c',
  'settings-file.c',
  'settings.c',
  'spool.c',
  'topics.c',
  'trial.c',
)

# Only its header is needed here: mqtt-library.c loads the library when a broker is set.
mosquitto_dep = dependency('libmosquitto', version: '>= 2.0', required: get_option('mqtt'))
if mosquitto_dep.found()
  core_sources += files('mqtt-client.c', 'mqtt-library.c', 'mqtt-problems.c')
  core_needs += [
    mosquitto_dep.partial_dependency(compile_args: true, includes: true),
    dependency('gmodule-no-export-2.0', include_type: 'system'),
  ]
else
  core_sources += files('mqtt-absent.c')
endif
