history_past = static_library('history-past', 'past.c', dependencies: core_dep)
write_past = executable('write-past', 'write-past.c',
  link_with: history_past, dependencies: core_dep)

foreach name : ['axes', 'chart', 'samples']
  program = executable('test-' + name, 'test-' + name + '.c',
    link_with: history_past, dependencies: chart_dep)
  test('history-' + name, program, suite: 'history', kwargs: glib_test)
endforeach
