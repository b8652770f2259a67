/* A line whose far end is the test. */
#pragma once

#include "line/line.h"

typedef struct {
  void (*written)(const guint8 *bytes, gsize length, gpointer data);
  gboolean (*set_dtr)(gboolean raised, gpointer data); /* may be NULL */
  void (*closed)(gpointer data);                       /* may be NULL */
} MemoryLineEnd;

WsLine *memory_line_new(const MemoryLineEnd *end, gpointer data);

/* "01 03" to bytes, and back. */
GByteArray *from_hex(const char *hex);
char *to_hex(const guint8 *bytes, gsize length);
