# These see no GTK. The last three draw, with the panels' strokes.
chart_library = static_library('chart',
  'entry-text.c',
  'local-time.c',
  'samples.c',
  'scale.c',
  'time-axis.c',
  'trend-text.c',
  'trend.c',
  'chart.c',
  'lane.c',
  'pen.c',
  dependencies: [core_dep, dependency('pangocairo', include_type: 'system')],
)
chart_dep = declare_dependency(link_with: chart_library, dependencies: panels_dep)

app_needs += chart_dep
app_sources += files(
  'chart-view.c',
  'date-entry.c',
  'enquiry.c',
  'event-filter.c',
  'event-pages.c',
  'event-row.c',
  'events-window.c',
  'history.c',
  'legend.c',
  'notice-page.c',
  'place-chooser.c',
  'point-picker.c',
  'trends-window.c',
  'view-keys.c',
)

history_ui = meson.project_source_root() / 'ui' / 'history'
app_sources += gnome.compile_resources('history-resources', history_ui / 'history.gresource.xml',
  source_dir: history_ui, c_name: 'ws_history')
