#include "forward/mqtt-library.h"

#include "model/error.h"

#include <glib/gi18n.h>
#include <gmodule.h>

#define LIBRARY "libmosquitto.so.1"

static const struct {
  const char *name;
  gsize offset;
} symbols[] = {
#define ROW(name) { "mosquitto_" #name, offsetof(WsMosquitto, name) },
  WS_MOSQUITTO_CALLS(ROW)
#undef ROW
};

static gboolean
find_calls(GModule *module, WsMosquitto *calls)
{
  for (gsize i = 0; i < G_N_ELEMENTS(symbols); i++) {
    if (!g_module_symbol(module, symbols[i].name, G_STRUCT_MEMBER_P(calls, symbols[i].offset)))
      return FALSE;
  }
  return TRUE;
}

const WsMosquitto *
ws_mosquitto_load(GError **error)
{
  static GMutex lock;
  static GModule *module;
  static WsMosquitto calls;
  static gboolean loaded;

  G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
  if (loaded)
    return &calls;
  if (module == NULL)
    module = g_module_open(LIBRARY, G_MODULE_BIND_LOCAL);
  if (module == NULL || !find_calls(module, &calls)) {
    g_set_error(error, WS_ERROR, WS_ERROR_UNSUPPORTED,
                _("Nothing is published, because libmosquitto cannot be loaded (%s). Install "
                  "version 2.0 or later."),
                g_module_error());
    return NULL;
  }
  calls.lib_init();
  loaded = TRUE;
  return &calls;
}
