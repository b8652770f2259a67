shelf = static_library('shelf', 'shelf.c', dependencies: rig_dep)

foreach name, sources : {'alarms': [], 'entries': [], 'samples': [], 'past': past_sources}
  program = executable('test-' + name, 'test-' + name + '.c', sources,
    link_with: shelf, dependencies: rig_dep)
  test('records-' + name, program, suite: 'records', kwargs: glib_test)
endforeach
