foreach name : [
  'usage', 'read', 'watch', 'command', 'peer', 'modem', 'answer', 'report', 'import', 'journal',
  'passwords', 'tools', 'lines', 'rounds', 'diagnose',
]
  test('cli-' + name, test_python,
    args: pytest_args + files('test_' + name + '.py'),
    depends: [watchstand_cli, watchstand_sim],
    suite: 'cli',
    kwargs: python_test,
  )
endforeach
