#include <glib/gi18n.h>
#include <locale.h>

#include "app/application.h"
#include "app/heap.h"
#include "config.h"

/* Nothing here needs a GPU, and software GL costs five times the memory and a whole core. */
static void
prefer_cairo(void)
{
  if (g_getenv("GSK_RENDERER") != NULL)
    return;
  g_setenv("GSK_RENDERER", "cairo", TRUE);
  g_setenv("GDK_DEBUG", "gl-disable", FALSE);
}

int
main(int argc, char **argv)
{
  ws_heap_tune();
  (void) setlocale(LC_ALL, "");
  bindtextdomain(GETTEXT_PACKAGE, WS_LOCALE_DIR);
  bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
  textdomain(GETTEXT_PACKAGE);
  g_set_application_name("Watchstand");
  prefer_cairo();

  g_autoptr(WsApplication) application = ws_application_new();
  return g_application_run(G_APPLICATION(application), argc, argv);
}
