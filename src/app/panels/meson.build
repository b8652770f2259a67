panels_needs = [core_dep, adwaita_dep]
panels_dep = declare_dependency(
  link_with: static_library('panels', files('controller-view.c'), dependencies: panels_needs),
  dependencies: panels_needs,
)
