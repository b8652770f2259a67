foreach name : ['files', 'import', 'parse', 'passwords']
  program = executable('test-' + name, 'test-' + name + '.c', 'lists.c', dependencies: core_dep)
  test(name, program, suite: 'sites', kwargs: glib_test)
endforeach
