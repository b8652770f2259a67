#include "memory-line.h"

typedef struct {
  WsLine line;
  const MemoryLineEnd *end;
  gpointer data;
} MemoryLine;

static void
memory_line_write(WsLine *line, const guint8 *bytes, gsize length)
{
  const MemoryLine *self = (MemoryLine *) line;
  self->end->written(bytes, length, self->data);
}

static gboolean
memory_line_set_dtr(WsLine *line, gboolean raised)
{
  const MemoryLine *self = (MemoryLine *) line;
  return self->end->set_dtr != NULL && self->end->set_dtr(raised, self->data);
}

static void
memory_line_free(WsLine *line)
{
  MemoryLine *self = (MemoryLine *) line;
  if (self->end->closed != NULL)
    self->end->closed(self->data);
  g_free(self);
}

WsLine *
memory_line_new(const MemoryLineEnd *end, gpointer data)
{
  static const WsLineClass klass = { memory_line_write, memory_line_set_dtr, memory_line_free };
  MemoryLine *self = g_new(MemoryLine, 1);
  *self = (MemoryLine){ { &klass }, end, data };
  return &self->line;
}

GByteArray *
from_hex(const char *hex)
{
  GByteArray *bytes = g_byte_array_new();
  for (char *end = (char *) hex; *end != '\0';) {
    guint8 byte = (guint8) g_ascii_strtoull(end, &end, 16);
    g_byte_array_append(bytes, &byte, 1);
  }
  return bytes;
}

char *
to_hex(const guint8 *bytes, gsize length)
{
  GString *hex = g_string_new(NULL);
  for (gsize i = 0; i < length; i++)
    g_string_append_printf(hex, i > 0 ? " %02X" : "%02X", bytes[i]);
  return g_string_free(hex, FALSE);
}
