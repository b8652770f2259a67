# Debian's own interpreter, because only it sees pyatspi and pymodbus.
test_python = find_program('/usr/bin/python3', 'python3')

test_env = environment({
  'WS_BUILD_DIR': meson.project_build_root(),
  'WS_SOURCE_DIR': meson.project_source_root(),
  'PYTHONPATH': meson.project_source_root() / 'tests',
  'PYTHONDONTWRITEBYTECODE': '1',
  'LC_ALL': 'C.UTF-8',
})

# For test(): a GLib test program takes `kwargs: glib_test`.
glib_test = {'env': test_env, 'protocol': 'tap', 'args': ['--tap', '--keep-going'], 'timeout': 300}

# For test(): test_python takes `args: pytest_args + files(...), kwargs: python_test`.
pytest_args = ['-m', 'pytest', '-p', 'no:cacheprovider', '-q']
python_test = {'env': test_env, 'timeout': 900}
