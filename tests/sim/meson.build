sim_bench = static_library('sim-bench', 'bench.c', dependencies: sim_dep)

foreach name : ['callout', 'cim', 'faults', 'line', 'mec20', 'modem', 'scenario', 'tsc800']
  test('sim-' + name,
    executable('test-' + name, 'test-' + name + '.c', link_with: sim_bench, dependencies: sim_dep),
    suite: 'sim',
    kwargs: glib_test,
  )
endforeach

foreach name : ['ports', 'program']
  test('sim-' + name, test_python,
    args: pytest_args + files('test_' + name + '.py'),
    depends: watchstand_sim,
    suite: 'sim',
    kwargs: python_test,
  )
endforeach
