#include "sites/access.h"

#include <glib/gi18n.h>

const char *
ws_access_label(WsAccess access)
{
  static const char *const labels[] = { N_("Read-only"), N_("Read/write"), N_("Master") };
  return _(labels[access]);
}

const char *
ws_access_id(WsAccess access)
{
  static const char *const ids[] = { "read-only", "read-write", "master" };
  return ids[access];
}
