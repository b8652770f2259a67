test('settings',
  executable('test-settings', 'test-settings.c', '../sites/lists.c', dependencies: core_dep),
  suite: 'forward', kwargs: glib_test)

forward_driver = executable('driver', 'driver.c', dependencies: core_dep)
forward_tests = ['program']
forward_tests += mosquitto_dep.found() ? ['broker', 'connecting', 'end_to_end'] : ['no_mqtt']
foreach name : forward_tests
  test('forward-' + name, test_python,
    args: pytest_args + files('test_' + name + '.py'),
    depends: [forward_driver, watchstand_cli, watchstand_sim],
    suite: 'forward',
    kwargs: python_test,
  )
endforeach
