app_needs += reports_dep
app_sources += files('page-setup-dialog.c', 'paper.c', 'preview-window.c', 'printing.c', 'printout.c')
app_sources += gnome.compile_resources('printing-resources', 'printing.gresource.xml',
  c_name: 'ws_printing')
