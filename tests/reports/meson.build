report_sample = executable('report-sample', 'sample.c', dependencies: reports_dep)

test('reports', test_python,
  args: pytest_args + files('test_reports.py'),
  depends: report_sample,
  suite: 'reports',
  kwargs: python_test,
)
