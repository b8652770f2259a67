/* Each parser of ours, as a function that takes any bytes and aborts if a rule is broken. */
#pragma once

#include <glib.h>

typedef struct {
  const char *name; /* also that of its folder under seeds/ */

  /* TRUE if the parser made something of the input. */
  gboolean (*run)(const guint8 *bytes, gsize length);
} FuzzTarget;

/* Ends with an empty row. */
extern const FuzzTarget fuzz_targets[];

/* A file in memory, for parsers that take a path. Each call replaces its contents. */
const char *fuzz_write_file(const guint8 *bytes, gsize length);
