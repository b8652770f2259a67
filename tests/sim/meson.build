sim_bench = static_library('sim-bench', 'bench.c', dependencies: sim_dep)

foreach name : ['callout', 'cim', 'line', 'mec20', 'modem', 'scenario', 'tsc800']
  test('sim-' + name,
    executable('test-' + name, 'test-' + name + '.c', link_with: sim_bench, dependencies: sim_dep),
    suite: 'sim',
    kwargs: glib_test,
  )
endforeach

test('sim-program', test_python,
  args: pytest_args + files('test_program.py'),
  depends: watchstand_sim,
  suite: 'sim',
  kwargs: python_test,
)
