panels_sources = files(
  'controller-view.c',
  'design.c',
  'drawing.c',
  'faceplate.c',
  'fault-list.c',
  'heading.c',
  'key-cap.c',
  'key.c',
  'lamp.c',
  'lcd-font.c',
  'lcd.c',
  'mark.c',
  'mimic.c',
  'paint.c',
  'plate.c',
  'sheets.c',
  'value.c',
  'widgets.c',
  'wrap-layout.c',
)

panels_ui = meson.project_source_root() / 'ui' / 'panels'
panels_sources += gnome.compile_resources('panels-resources', panels_ui / 'panels.gresource.xml',
  source_dir: panels_ui, c_name: 'ws_panels')

# Linked whole, because nothing refers to the resources: they register themselves.
panels_needs = [core_dep, adwaita_dep]
panels_dep = declare_dependency(
  link_whole: static_library('panels', panels_sources, dependencies: panels_needs),
  dependencies: panels_needs,
)
