/* A program's arguments as one line to edit. Quotation marks work as in a shell, and nothing is
 * expanded. */
#pragma once

#include <glib.h>

char *ws_arguments_to_line(GStrv arguments);
GStrv ws_arguments_from_line(const char *line, GError **error);
