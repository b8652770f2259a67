reports_needs = [
  core_dep,
  dependency('pangocairo', version: '>= 1.50', include_type: 'system'),
  dependency('cairo-pdf', include_type: 'system'),
]

reports_dep = declare_dependency(
  link_with: static_library('reports',
    'columns.c',
    'compose.c',
    'csv.c',
    'journal-reports.c',
    'months.c',
    'pages.c',
    'pdf.c',
    'plain-text.c',
    'report.c',
    'site-reports.c',
    'strip.c',
    dependencies: reports_needs,
  ),
  dependencies: reports_needs,
)
