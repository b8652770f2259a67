fuzz_targets = static_library('fuzz-targets', 'targets.c', '../engine/memory-line.c',
  '../../src/app/history/local-time.c', '../../src/cli/times.c', '../../src/reports/months.c',
  dependencies: sim_dep)

foreach name : ['properties', 'seeds']
  program = executable('test-' + name, 'test-' + name + '.c',
    link_with: fuzz_targets, dependencies: sim_dep)
  test(name, program, suite: 'fuzz', kwargs: glib_test)
endforeach

# For tools/fuzz, which builds with Clang. Any other compiler still checks the entry point.
fuzz_entry = static_library('fuzz-entry', 'entry.c', dependencies: sim_dep)
if cc.get_id() == 'clang'
  executable('fuzzer', link_whole: fuzz_entry, link_with: fuzz_targets, dependencies: sim_dep,
    link_args: '-fsanitize=fuzzer', build_by_default: false)
endif
