app_sources += files('alert.c', 'notifier.c')

app_needs += [
  dependency('libnotify', version: '>= 0.8', include_type: 'system'),
  dependency('libcanberra', version: '>= 0.30'),
  math_dep,
]
