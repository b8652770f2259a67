# The pages of docs/ that make up the operator's guide, in reading order. They may link only to
# one another.
guide_pages = [
  'operating.md',
  'fleet.md',
  'alarms.md',
  'history.md',
  'test-records.md',
  'first-connection.md',
  'modem.md',
  'cim-settings.md',
  'security.md',
  'printing.md',
  'from-ths2000.md',
  'importing.md',
  'troubleshooting.md',
  'bad-lines.md',
  'forwarding.md',
  'journal.md',
  'command-line.md',
  'site-lists.md',
  'points.md',
]

configure_file(output: 'guide-pages.h',
  configuration: {'WS_GUIDE_PAGES': '"@0@"'.format(' '.join(guide_pages))})

app_needs += dependency('md4c', version: '>= 0.4.8', include_type: 'system')
app_sources += files(
  'guide-window.c',
  'guide.c',
  'help.c',
  'markdown.c',
  'page-view.c',
  'shortcuts.c',
)
app_sources += gnome.compile_resources('help-resources',
  configure_file(input: 'help.gresource.xml.in', output: 'help.gresource.xml',
    configuration: {'PAGES': '</file><file>'.join(guide_pages)}),
  source_dir: ['.', '../../../docs'],
  c_name: 'ws_help',
)
