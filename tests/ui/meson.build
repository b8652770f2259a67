# Each file has a desktop of its own.
foreach name : [
  'access', 'application', 'callouts', 'cim', 'commands', 'connecting', 'controllers', 'demo',
  'files', 'help', 'importing', 'modem', 'printing',
]
  test('ui-' + name, test_python,
    args: pytest_args + files('test_' + name + '.py'),
    depends: [watchstand, watchstand_sim],
    suite: 'ui',
    kwargs: python_test,
  )
endforeach
