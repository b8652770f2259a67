subdir('panels')

app_sources = files(
  'application.c',
  'banner.c',
  'connect-page.c',
  'controller-bar.c',
  'controller-name.c',
  'controller-row.c',
  'dialogs/connect-to-dialog.c',
  'dialogs/connection-dialog.c',
  'dialogs/controller-chooser.c',
  'dialogs/controller-dialog.c',
  'dialogs/form-dialog.c',
  'dialogs/message.c',
  'dialogs/port-settings-dialog.c',
  'dialogs/site-dialog.c',
  'document.c',
  'heap.c',
  'live-events.c',
  'live-sites.c',
  'live-watch.c',
  'main.c',
  'menu-bar.c',
  'settings.c',
  'site-view.c',
  'start-page.c',
  'state-icon.c',
  'status-bar.c',
  'widgets.c',
  'window-actions.c',
  'window-commands.c',
  'window-controller.c',
  'window-demo.c',
  'window-discovery.c',
  'window-file.c',
  'window-help.c',
  'window-site.c',
  'window.c',
)

app_needs = [core_dep, sim_dep, panels_dep, adwaita_dep]
subdir('access')
subdir('alarms')
subdir('callouts')
subdir('cim')
subdir('fleet')
subdir('forwarding')
subdir('help')
subdir('history')
subdir('importing')
subdir('lines')
subdir('notices')
subdir('printing')
subdir('recording')
subdir('reporting')

watchstand = executable('watchstand', app_sources, data_resources, ui_resources, compiled_schema,
  c_args: '-DWS_SCHEMA_DIR="@0@"'.format(schema_dir),
  dependencies: app_needs,
  install: true,
)
