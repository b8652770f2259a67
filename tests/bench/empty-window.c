/* The least that a GTK program can be, in a window as large as Watchstand's. */
#include <gtk/gtk.h>

static void
activate(GtkApplication *application)
{
  GtkWindow *window = GTK_WINDOW(gtk_application_window_new(application));
  gtk_window_set_default_size(window, 1240, 700);
  gtk_window_present(window);
}

int
main(int argc, char **argv)
{
  g_autoptr(GtkApplication) application =
      gtk_application_new("org.watchstand.EmptyWindow", G_APPLICATION_DEFAULT_FLAGS);
  g_signal_connect(application, "activate", G_CALLBACK(activate), NULL);
  return g_application_run(G_APPLICATION(application), argc, argv);
}
