# On a busy machine a key or a click can go astray. A test whose wait runs out gets one more try,
# which the log names. A crash, a warning or a wrong value does not.
once_more = ['--reruns', '1', '--only-rerun', 'Gave up after', '-rRfE']

# Each file has a desktop of its own.
foreach name : [
  'access', 'alarms', 'application', 'callouts', 'cim', 'commands', 'connecting', 'controllers',
  'demo', 'events', 'files', 'fleet', 'forwarding', 'help', 'importing', 'lines', 'modem',
  'printing', 'reporting', 'trends',
]
  test('ui-' + name, test_python,
    args: pytest_args + once_more + files('test_' + name + '.py'),
    depends: [watchstand, watchstand_sim, write_past],
    suite: 'ui',
    kwargs: python_test,
  )
endforeach
