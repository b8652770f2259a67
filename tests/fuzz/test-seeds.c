/* Runs each fuzz target on its seeds. One named "good" must be understood, so that the fuzzer
 * starts past the first check; the others once broke the target. */
#include "targets.h"

static void
test_seeds(gconstpointer data)
{
  const FuzzTarget *target = data;
  g_autofree char *folder =
      g_build_filename(g_getenv("WS_SOURCE_DIR"), "tests", "fuzz", "seeds", target->name, NULL);
  g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
  gboolean understood = FALSE;
  for (const char *name; dir != NULL && (name = g_dir_read_name(dir)) != NULL;) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autofree char *bytes = NULL;
    gsize length = 0;
    g_assert_true(g_file_get_contents(path, &bytes, &length, NULL));
    if (target->run((const guint8 *) bytes, length) && g_str_equal(name, "good"))
      understood = TRUE;
  }
  g_assert_true(understood);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  for (const FuzzTarget *target = fuzz_targets; target->name != NULL; target++) {
    g_autofree char *path = g_strconcat("/seeds/", target->name, NULL);
    g_test_add_data_func(path, target, test_seeds);
  }
  return g_test_run();
}
