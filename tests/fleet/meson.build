program = executable('test-summary', 'test-summary.c', fleet_summary, dependencies: core_dep)
test('summary', program, suite: 'fleet', kwargs: glib_test)
