# Each file has a desktop of its own.
foreach name : [
  'access', 'alarms', 'application', 'callouts', 'cim', 'commands', 'connecting', 'controllers',
  'demo', 'events', 'files', 'fleet', 'forwarding', 'help', 'importing', 'lines', 'modem',
  'printing', 'reporting', 'trends',
]
  test('ui-' + name, test_python,
    args: pytest_args + files('test_' + name + '.py'),
    depends: [watchstand, watchstand_sim, write_past],
    suite: 'ui',
    kwargs: python_test,
  )
endforeach
