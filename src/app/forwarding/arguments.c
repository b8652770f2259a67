#include "app/forwarding/arguments.h"

#include <glib/gi18n.h>

#include "model/error.h"

#define END_MARK "\001"

char *
ws_arguments_to_line(GStrv arguments)
{
  GString *line = g_string_new(NULL);
  for (char **word = arguments; *word != NULL; word++) {
    gboolean plain = **word != '\0' && strpbrk(*word, " \t\n'\"\\#") == NULL;
    g_autofree char *quoted = plain ? g_strdup(*word) : g_shell_quote(*word);
    g_string_append_printf(line, "%s%s", word != arguments ? " " : "", quoted);
  }
  return g_string_free(line, FALSE);
}

/* GLib refuses an empty line, and drops all from a # on without a word. A last word of our own
 * cures the one and shows the other. */
GStrv
ws_arguments_from_line(const char *line, GError **error)
{
  g_autofree char *marked = g_strconcat(line, " " END_MARK, NULL);
  g_auto(GStrv) words = NULL;
  int count = 0;
  if (!g_shell_parse_argv(marked, &count, &words, NULL) ||
      !g_str_equal(words[count - 1], END_MARK)) {
    g_set_error_literal(error, WS_ERROR, WS_ERROR_INVALID,
                        _("The arguments cannot be told apart. Close each quotation mark, and put "
                          "an argument with # or \\ in single ones."));
    return NULL;
  }
  g_clear_pointer(&words[count - 1], g_free);
  return g_steal_pointer(&words);
}
