#include "protocol/request.h"

#include <glib/gi18n.h>

char *
ws_request_describe(const WsRequest *self)
{
  if (self->operation == WS_READ_REGISTERS)
    return g_strdup_printf(_("read %u at 0x%03X from %u"), self->count, self->address, self->unit);
  return g_strdup_printf(_("write %u at 0x%03X to %u"), self->count, self->address, self->unit);
}

gboolean
ws_reply_is_rejection(const WsReply *self)
{
  return self->status == WS_REPLY_REFUSED && self->code != WS_REFUSAL_WORKING &&
         self->code != WS_REFUSAL_BUSY && self->code != WS_REFUSAL_NO_PATH &&
         self->code != WS_REFUSAL_NO_TARGET;
}

char *
ws_reply_describe_refusal(const WsReply *self)
{
  static const char *const reasons[] = {
    [WS_REFUSAL_FUNCTION] = N_("request not allowed"),
    [WS_REFUSAL_ADDRESS] = N_("no such register"),
    [WS_REFUSAL_VALUE] = N_("value not allowed"),
    [WS_REFUSAL_FAILURE] = N_("device failure"),
    [WS_REFUSAL_WORKING] = N_("still working on it"),
    [WS_REFUSAL_BUSY] = N_("device busy"),
    [WS_REFUSAL_NO_PATH] = N_("no path to the device"),
    [WS_REFUSAL_NO_TARGET] = N_("no answer from the device"),
  };
  if (self->code < G_N_ELEMENTS(reasons) && reasons[self->code] != NULL)
    return g_strdup_printf(_("exception %u, %s"), self->code, _(reasons[self->code]));
  return g_strdup_printf(_("exception %u"), self->code);
}

void
ws_registers_to_bytes(const guint16 *registers, gsize count, guint8 *bytes)
{
  for (gsize i = 0; i < count; i++) {
    bytes[2 * i] = registers[i] >> 8;
    bytes[2 * i + 1] = registers[i] & 0xFF;
  }
}

void
ws_registers_from_text(guint16 *registers, gsize count, const char *text)
{
  gsize length = strlen(text);
  for (gsize i = 0; i < count; i++) {
    guint8 high = 2 * i < length ? (guint8) text[2 * i] : 0;
    guint8 low = 2 * i + 1 < length ? (guint8) text[2 * i + 1] : 0;
    registers[i] = (guint16) (high << 8 | low);
  }
}
