panel_scenes = static_library('panel-scenes', 'scenes.c', dependencies: core_dep)
panel_gallery = executable('panel-gallery', 'gallery.c',
  link_with: panel_scenes, dependencies: panels_dep)

panel_test = executable('test-view', 'test-view.c',
  link_with: panel_scenes, dependencies: panels_dep)
# Through env, so that a build without the test packages can still be set up.
test('panels', find_program('env'),
  args: [
    'xvfb-run', '--auto-servernum', '--server-args=-screen 0 1400x800x24',
    'env', 'GDK_BACKEND=x11', 'GSK_RENDERER=cairo', 'GDK_DEBUG=gl-disable', 'GTK_A11Y=none',
    'GSETTINGS_BACKEND=memory', 'GIO_USE_VFS=local', 'ADW_DISABLE_PORTAL=1',
    panel_test, '--tap', '--keep-going',
  ],
  env: test_env, protocol: 'tap', timeout: 300,
)

test('panels-operating', test_python,
  args: pytest_args + files('test_operating.py'), depends: panel_gallery, kwargs: python_test)
