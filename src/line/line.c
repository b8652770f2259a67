#include "line/line.h"

void
ws_line_listen(WsLine *self, const WsLineListener *listener, gpointer data)
{
  self->listener = listener;
  self->listener_data = data;
}

void
ws_line_write(WsLine *self, const guint8 *bytes, gsize length)
{
  self->klass->write(self, bytes, length);
}

gboolean
ws_line_set_dtr(WsLine *self, gboolean raised)
{
  return self->klass->set_dtr != NULL && self->klass->set_dtr(self, raised);
}

void
ws_line_free(WsLine *self)
{
  self->klass->free(self);
}

void
ws_line_emit_received(WsLine *self, const guint8 *bytes, gsize length)
{
  if (self->listener != NULL)
    self->listener->received(bytes, length, self->listener_data);
}

void
ws_line_emit_lost(WsLine *self, const GError *error)
{
  if (self->listener != NULL)
    self->listener->lost(error, self->listener_data);
}

void
ws_line_emit_opened(WsLine *self)
{
  self->opening = FALSE;
  if (self->listener != NULL)
    self->listener->opened(self->listener_data);
}
