app_sources += files('report-chooser.c', 'reporting.c', 'reports-window.c', 'rule-dialog.c', 'terms.c')

reporting_ui = meson.project_source_root() / 'ui' / 'reporting'
app_sources += gnome.compile_resources('reporting-resources', reporting_ui / 'reporting.gresource.xml',
  source_dir: reporting_ui, c_name: 'ws_reporting')
