#include "app/application.h"

#include <glib-unix.h>
#include <glib/gi18n.h>

#include "app/access/access.h"
#include "app/panels/controller-view.h"
#include "app/panels/widgets.h"
#include "app/settings.h"
#include "app/window.h"
#include "config.h"

enum {
  CARRY_ON = -1,
  EXIT_USAGE = 2,
  EXIT_REFUSED = 4,
};

static const int quit_signals[] = { SIGTERM, SIGINT, SIGHUP };

struct _WsApplication {
  AdwApplication parent_instance;
  GSettings *settings;
  WsDocument *document;
  WsLiveSites *live;
  WsWindow *window;
  guint signal_sources[G_N_ELEMENTS(quit_signals)];
};

G_DEFINE_FINAL_TYPE(WsApplication, ws_application, ADW_TYPE_APPLICATION)

static void
apply_appearance(WsApplication *self)
{
  g_autofree char *appearance = g_settings_get_string(self->settings, "appearance");
  AdwColorScheme scheme = ADW_COLOR_SCHEME_DEFAULT;
  if (g_str_equal(appearance, "light"))
    scheme = ADW_COLOR_SCHEME_FORCE_LIGHT;
  else if (g_str_equal(appearance, "dark"))
    scheme = ADW_COLOR_SCHEME_FORCE_DARK;
  adw_style_manager_set_color_scheme(adw_style_manager_get_default(), scheme);
}

static gboolean
on_quit_signal(gpointer data)
{
  g_application_quit(data);
  return G_SOURCE_CONTINUE;
}

static void
index_icons(GTask *task, gpointer theme, gpointer data, GCancellable *cancellable)
{
  g_task_return_boolean(task, gtk_icon_theme_has_icon(theme, WS_APP_ID));
}

/* GTK starts to index the icon theme on a thread, but drops that work when the program's own icons
 * are added. The first look-up, which any thread may make, does it again. */
static void
index_icons_meanwhile(void)
{
  GtkIconTheme *theme = gtk_icon_theme_get_for_display(gdk_display_get_default());
  g_autoptr(GTask) task = g_task_new(theme, NULL, NULL, NULL);
  g_task_run_in_thread(task, index_icons);
}

/* The rest of GTK's start waits for its first index of the icons. This needs doing anyway. */
static void
prepare_meanwhile(void)
{
  ws_load_style("icons.css");
  /* This loads the panels' style sheet. Later, that would restyle every widget of the window. */
  g_type_class_unref(g_type_class_ref(WS_TYPE_CONTROLLER_VIEW));
  g_type_class_unref(g_type_class_ref(WS_TYPE_WINDOW));

  /* Finds and opens the fonts. */
  g_autoptr(GtkWidget) label = g_object_ref_sink(gtk_label_new(NULL));
  gtk_label_set_markup(GTK_LABEL(label), "a<b>a</b>");
  gtk_widget_measure(label, GTK_ORIENTATION_HORIZONTAL, -1, NULL, NULL, NULL, NULL);
}

static void
startup(GApplication *application)
{
  WsApplication *self = WS_APPLICATION(application);
  gtk_init();
  prepare_meanwhile();
  G_APPLICATION_CLASS(ws_application_parent_class)->startup(application);
  index_icons_meanwhile();
  gtk_window_set_default_icon_name(WS_APP_ID);

  g_autoptr(GAction) appearance = g_settings_create_action(self->settings, "appearance");
  g_action_map_add_action(G_ACTION_MAP(self), appearance);
  g_signal_connect_object(self->settings, "changed::appearance", G_CALLBACK(apply_appearance), self,
                          G_CONNECT_SWAPPED);
  apply_appearance(self);

  self->document = ws_document_new();
  self->live = ws_live_sites_new();
  for (gsize i = 0; i < G_N_ELEMENTS(quit_signals); i++)
    self->signal_sources[i] = g_unix_signal_add(quit_signals[i], on_quit_signal, self);
}

static void
shut_down(GApplication *application)
{
  WsApplication *self = WS_APPLICATION(application);
  while (ws_document_is_saving(self->document))
    g_main_context_iteration(NULL, TRUE);

  /* Logging off can take seconds, so the window leaves the screen first. */
  if (self->window != NULL)
    gtk_window_destroy(GTK_WINDOW(self->window));
  gdk_display_flush(gdk_display_get_default());
  ws_live_sites_close(self->live);

  g_clear_object(&self->live);
  g_clear_object(&self->document);
  for (gsize i = 0; i < G_N_ELEMENTS(quit_signals); i++)
    g_clear_handle_id(&self->signal_sources[i], g_source_remove);
  G_APPLICATION_CLASS(ws_application_parent_class)->shutdown(application);
}

static void
activate(GApplication *application)
{
  WsApplication *self = WS_APPLICATION(application);
  if (self->window == NULL) {
    g_set_weak_pointer(&self->window, ws_window_new(GTK_APPLICATION(self), self->document,
                                                    self->live, self->settings));
  }
  gtk_window_present(GTK_WINDOW(self->window));
}

/* Runs in the first instance, also for the command line of a later one. */
static int
command_line(GApplication *application, GApplicationCommandLine *line)
{
  WsApplication *self = WS_APPLICATION(application);
  GVariantDict *options = g_application_command_line_get_options_dict(line);
  g_autofree const char **files = NULL;
  g_autofree char *path = NULL;
  if (g_variant_dict_lookup(options, G_OPTION_REMAINING, "^a&ay", &files) && files[0] != NULL) {
    g_autoptr(GFile) file = g_application_command_line_create_file_for_arg(line, files[0]);
    path = g_file_is_native(file) ? g_file_get_path(file) : g_strdup(files[0]);
  }

  activate(application);
  gboolean demo = g_variant_dict_contains(options, "demo");
  if ((demo || path != NULL) && !ws_access_may_replace_list(self->window)) {
    g_application_command_line_printerr(
        line, "%s\n", _("Watchstand is running, and nobody is logged on. Log on, then try again."));
    return EXIT_REFUSED;
  }
  if (demo)
    ws_access_start_demo(self->window, path);
  else if (path != NULL)
    ws_window_open(self->window, path);
  return EXIT_SUCCESS;
}

static int
handle_local_options(GApplication *application, GVariantDict *options)
{
  WsApplication *self = WS_APPLICATION(application);
  if (g_variant_dict_contains(options, "version")) {
    g_print("watchstand %s\n", WS_VERSION);
    return EXIT_SUCCESS;
  }

  g_autoptr(GVariant) files = g_variant_dict_lookup_value(options, G_OPTION_REMAINING, NULL);
  if (files != NULL && g_variant_n_children(files) > 1) {
    g_printerr("%s\n", _("Watchstand opens one site list at a time. Name only one file."));
    return EXIT_USAGE;
  }

  g_autoptr(GError) error = NULL;
  self->settings = ws_settings_new(&error);
  if (self->settings == NULL) {
    g_printerr("%s\n", error->message);
    return EXIT_FAILURE;
  }
  return CARRY_ON;
}

static void
finalize(GObject *object)
{
  WsApplication *self = WS_APPLICATION(object);
  g_clear_weak_pointer(&self->window);
  g_clear_object(&self->settings);
  G_OBJECT_CLASS(ws_application_parent_class)->finalize(object);
}

static void
ws_application_class_init(WsApplicationClass *class)
{
  GApplicationClass *application_class = G_APPLICATION_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  application_class->handle_local_options = handle_local_options;
  application_class->startup = startup;
  application_class->activate = activate;
  application_class->command_line = command_line;
  application_class->shutdown = shut_down;
}

static void
ws_application_init(WsApplication *self)
{
  static const GOptionEntry options[] = {
    { "demo", .description = N_("Connect to a simulated site; open FILE.ths on leaving it") },
    { "version", .description = N_("Print the version and exit") },
    { G_OPTION_REMAINING, .arg = G_OPTION_ARG_FILENAME_ARRAY, .arg_description = N_("[FILE.ths]") },
    { NULL },
  };
  g_application_add_main_option_entries(G_APPLICATION(self), options);
  g_application_set_option_context_summary(
      G_APPLICATION(self), _("Watch and command standby generators and transfer switches."));
}

WsApplication *
ws_application_new(void)
{
  return g_object_new(WS_TYPE_APPLICATION, "application-id", WS_APP_ID, "flags",
                      G_APPLICATION_HANDLES_COMMAND_LINE, NULL);
}
