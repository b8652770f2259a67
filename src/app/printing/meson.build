app_needs += reports_dep
app_sources += files(
  'export.c',
  'page-setup-dialog.c',
  'paper.c',
  'preview-window.c',
  'printer.c',
  'printing.c',
  'printout.c',
  'sheet-view.c',
)
app_sources += gnome.compile_resources('printing-resources', 'printing.gresource.xml',
  c_name: 'ws_printing')
