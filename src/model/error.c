#include "model/error.h"

GQuark
ws_error_quark(void)
{
  return g_quark_from_static_string("watchstand-error");
}

gboolean
ws_error_is(const GError *error, WsErrorCode code)
{
  return g_error_matches(error, WS_ERROR, (gint) code);
}
