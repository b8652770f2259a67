/* What libFuzzer calls. WS_FUZZ_TARGET names the target. */
#include "targets.h"

int LLVMFuzzerTestOneInput(const guint8 *bytes, size_t length);

int
LLVMFuzzerTestOneInput(const guint8 *bytes, size_t length)
{
  const FuzzTarget *target = fuzz_targets;
  while (target->name != NULL && g_strcmp0(target->name, g_getenv("WS_FUZZ_TARGET")) != 0)
    target++;
  if (target->name == NULL)
    g_error("Set WS_FUZZ_TARGET to the name of a folder in tests/fuzz/seeds");

  g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
  target->run(bytes, length);
  return 0;
}
