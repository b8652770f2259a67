report_sample = executable('report-sample', 'sample.c', dependencies: reports_dep)

test('reports', test_python,
  args: pytest_args + files('test_reports.py'),
  depends: report_sample,
  suite: 'reports',
  kwargs: python_test,
)

report_past = executable('report-past', 'past.c', dependencies: rig_dep)

test('test-records', test_python,
  args: pytest_args + files('test_records.py'),
  depends: [report_past, watchstand_cli],
  suite: 'reports',
  kwargs: python_test,
)
