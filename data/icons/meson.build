# The first SVG that GTK draws loads librsvg, which costs the program 8 MiB and a tenth of its start.
# So every icon of the main window is rendered here, at the sizes in use. They have one colour.
symbolic_icons = [
  'alarm', 'bell', 'cim', 'cleared', 'connect', 'disconnect', 'done', 'fleet', 'help', 'idle',
  'info', 'list', 'new', 'normal', 'offline', 'open', 'print', 'refresh', 'save', 'shelved',
  'shutdown', 'working',
]

# GTK looks only in the folders of the hicolor theme, where 20 pixels fall to 22x22.
symbolic_folders = {'16': '16x16', '20': '22x22', '24': '24x24', '32': '32x32', '48': '48x48'}

# For each SVG, what is made of it: a size, and its place in the resources.
renderings = {
  app_id: {'48': 'icons/48x48/apps' / app_id + '.png', '224': 'logo.png'},
}
svg_places = {app_id: 'icons/scalable/apps'}
foreach icon : symbolic_icons
  name = 'ws-@0@-symbolic'.format(icon)
  places = {}
  foreach size, folder : symbolic_folders
    places += {size: 'icons' / folder / 'actions' / name + '.symbolic.png'}
  endforeach
  renderings += {name: places}
  # For larger sizes only. In "scalable" it would be chosen for any size that has no PNG.
  svg_places += {name: 'icons/128x128/actions'}
endforeach

render_icon = executable('render-icon', 'render.c', native: true,
  dependencies: dependency('gdk-pixbuf-2.0', native: true, include_type: 'system'))

entry = '<file alias="@0@">@1@</file>'
icon_entries = []
icon_pngs = []
foreach name, places : renderings
  icon_entries += entry.format(svg_places[name] / name + '.svg', name + '.svg')
  pngs = []
  command = [render_icon, '@INPUT@']
  foreach size, place : places
    png = '@0@-@1@.png'.format(name, size)
    pngs += png
    command += [size, '@OUTDIR@' / png]
    icon_entries += entry.format(place, png)
  endforeach
  icon_pngs += custom_target(input: name + '.svg', output: pngs, command: command,
    env: {'ASAN_OPTIONS': 'detect_leaks=0'})
endforeach

icon_list = configure_file(input: 'icons.gresource.xml.in', output: 'icons.gresource.xml',
  configuration: {'FILES': '\n    '.join(icon_entries)})
icon_resources = gnome.compile_resources('icon-resources', icon_list,
  dependencies: icon_pngs, c_name: 'ws_icons')

install_data(app_id + '.svg',
  install_dir: get_option('datadir') / 'icons' / 'hicolor' / 'scalable' / 'apps',
)
