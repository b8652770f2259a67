#include "app/forwarding/dialog.h"

#include <glib/gi18n.h>

#include "app/forwarding/arguments.h"
#include "app/widgets.h"
#include "forward/trial.h"
#include "model/error.h"

typedef enum {
  PAGE_SAMPLES,
  PAGE_PROGRAM,
  PAGE_BROKER,
  N_PAGES,
} Page;

typedef enum {
  FIELD_SWITCH,
  FIELD_NUMBER,
  FIELD_PORT, /* empty for 0 */
  FIELD_TEXT,
  FIELD_PASSWORD, /* spaces count */
  FIELD_ARGUMENTS,
} FieldKind;

typedef struct {
  const char *id; /* in the template */
  Page page;
  FieldKind kind;
  gsize offset;
  guint min;
  guint max;
  const char *title;
  gboolean only_enables; /* a test does not depend on it */
} Field;

typedef struct {
  const char *name;
  const char *button;
  const char *result;
  char *(*run_trial)(const WsRecordSettings *settings, GCancellable *cancellable, GError **error);
} PageParts;

typedef struct {
  Page page;
  WsRecordSettings *settings;
} Trial;

struct _WsForwardingDialog {
  WsFormDialog parent_instance;
  WsRecordSettings *settings;
  GCancellable *trials[N_PAGES]; /* NULL unless one is under way */
  GtkStack *stack;
};

G_DEFINE_FINAL_TYPE(WsForwardingDialog, ws_forwarding_dialog, WS_TYPE_FORM_DIALOG)

static const PageParts pages[N_PAGES] = {
  [PAGE_SAMPLES] = { "samples" },
  [PAGE_PROGRAM] = { "program", "program_button", "program_result", ws_trial_run_program },
  [PAGE_BROKER] = { "broker", "broker_button", "broker_result", ws_trial_reach_broker },
};

#define AT(member) offsetof(WsRecordSettings, member)
#define DAYS(member) PAGE_SAMPLES, FIELD_NUMBER, AT(retention.member), 0, WS_MAX_RETENTION_DAYS
static const Field fields[] = {
  { "reading_entry", DAYS(reading_days), N_("Single readings") },
  { "minute_entry", DAYS(minute_days), N_("Minutes") },
  { "hour_entry", DAYS(hour_days), N_("Hours") },
  { "run_entry", DAYS(run_days), N_("Engine runs") },

  { "program_switch", PAGE_PROGRAM, FIELD_SWITCH, AT(program.enabled), .only_enables = TRUE },
  { "path_entry", PAGE_PROGRAM, FIELD_TEXT, AT(program.path) },
  { "arguments_entry", PAGE_PROGRAM, FIELD_ARGUMENTS, AT(program.arguments) },
  { "timeout_entry", PAGE_PROGRAM, FIELD_NUMBER, AT(program.timeout_seconds), 1,
    WS_MAX_PROGRAM_SECONDS, N_("Time limit") },

  { "broker_switch", PAGE_BROKER, FIELD_SWITCH, AT(broker.enabled), .only_enables = TRUE },
  { "host_entry", PAGE_BROKER, FIELD_TEXT, AT(broker.host) },
  { "port_entry", PAGE_BROKER, FIELD_PORT, AT(broker.port), 1, G_MAXUINT16, N_("Port") },
  { "tls_switch", PAGE_BROKER, FIELD_SWITCH, AT(broker.tls) },
  { "ca_entry", PAGE_BROKER, FIELD_TEXT, AT(broker.ca_file) },
  { "user_entry", PAGE_BROKER, FIELD_TEXT, AT(broker.user) },
  { "password_entry", PAGE_BROKER, FIELD_PASSWORD, AT(broker.password) },
  { "prefix_entry", PAGE_BROKER, FIELD_TEXT, AT(broker.prefix) },
  { "interval_entry", PAGE_BROKER, FIELD_NUMBER, AT(broker.interval_seconds), 1,
    WS_MAX_PUBLISH_SECONDS, N_("Interval") },
};
#undef DAYS
#undef AT

static gpointer
find(WsForwardingDialog *self, const char *id)
{
  return gtk_widget_get_template_child(GTK_WIDGET(self), WS_TYPE_FORWARDING_DIALOG, id);
}

static void
show_field(const Field *field, gpointer widget, gpointer member)
{
  g_autofree char *line = NULL;
  switch (field->kind) {
  case FIELD_SWITCH:
    gtk_switch_set_active(widget, *(gboolean *) member);
    break;
  case FIELD_NUMBER:
  case FIELD_PORT:
    if (*(guint *) member >= field->min)
      ws_entry_set_number(widget, *(guint *) member);
    break;
  case FIELD_TEXT:
  case FIELD_PASSWORD:
    gtk_editable_set_text(widget, *(char **) member);
    break;
  case FIELD_ARGUMENTS:
    line = ws_arguments_to_line(*(GStrv *) member);
    gtk_editable_set_text(widget, line);
    break;
  }
}

static gboolean
read_number(const Field *field, gpointer entry, guint *number, GError **error)
{
  g_autofree char *text = ws_entry_dup_trimmed(entry);
  *number = 0;
  if ((field->kind == FIELD_PORT && *text == '\0') ||
      ws_entry_get_number(entry, field->min, field->max, number))
    return TRUE;
  g_set_error(error, WS_ERROR, WS_ERROR_INVALID, _("“%s” must be a whole number from %u to %u."),
              _(field->title), field->min, field->max);
  return FALSE;
}

static gboolean
read_field(const Field *field, gpointer widget, gpointer member, GError **error)
{
  switch (field->kind) {
  case FIELD_SWITCH:
    *(gboolean *) member = gtk_switch_get_active(widget);
    return TRUE;
  case FIELD_NUMBER:
  case FIELD_PORT:
    return read_number(field, widget, member, error);
  case FIELD_ARGUMENTS:
    g_strfreev(*(GStrv *) member);
    *(GStrv *) member = ws_arguments_from_line(gtk_editable_get_text(widget), error);
    return *(GStrv *) member != NULL;
  case FIELD_TEXT:
  case FIELD_PASSWORD:
    break;
  }
  g_free(*(char **) member);
  *(char **) member = field->kind == FIELD_TEXT ? ws_entry_dup_trimmed(widget)
                                                : g_strdup(gtk_editable_get_text(widget));
  return TRUE;
}

static gboolean
read_page(WsForwardingDialog *self, Page page, WsRecordSettings *settings, GError **error)
{
  for (gsize i = 0; i < G_N_ELEMENTS(fields); i++) {
    const Field *field = &fields[i];
    if (field->page == page && !read_field(field, find(self, field->id),
                                           G_STRUCT_MEMBER_P(settings, field->offset), error))
      return FALSE;
  }
  return ws_record_settings_check(settings, error);
}

/* A page at a time, so that the one with the mistake can be shown. */
static gboolean
apply(WsFormDialog *dialog, GError **error)
{
  WsForwardingDialog *self = WS_FORWARDING_DIALOG(dialog);
  g_autoptr(WsRecordSettings) settings = ws_record_settings_copy(self->settings);
  for (Page page = 0; page < N_PAGES; page++) {
    if (!read_page(self, page, settings, error)) {
      gtk_stack_set_visible_child_name(self->stack, pages[page].name);
      return FALSE;
    }
  }
  ws_record_settings_free(self->settings);
  self->settings = g_steal_pointer(&settings);
  return TRUE;
}

static void
show_result(WsForwardingDialog *self, Page page, const char *text, gboolean failed)
{
  GtkWidget *label = find(self, pages[page].result);
  ws_label_show_text(GTK_LABEL(label), text);
  ws_widget_set_class(label, "problem-box", failed);
  gtk_widget_set_sensitive(find(self, pages[page].button), self->trials[page] == NULL);
}

static void
free_trial(gpointer data)
{
  Trial *trial = data;
  ws_record_settings_free(trial->settings);
  g_free(trial);
}

static void
try_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  const Trial *trial = data;
  GError *error = NULL;
  char *result = pages[trial->page].run_trial(trial->settings, cancellable, &error);
  if (result != NULL)
    g_task_return_pointer(task, result, g_free);
  else
    g_task_return_error(task, error);
}

static void
on_tried(GObject *source, GAsyncResult *task, gpointer data)
{
  const Trial *trial = g_task_get_task_data(G_TASK(task));
  g_autoptr(GError) error = NULL;
  g_autofree char *result = g_task_propagate_pointer(G_TASK(task), &error);
  if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;
  WsForwardingDialog *self = data;
  g_clear_object(&self->trials[trial->page]);
  show_result(self, trial->page, error != NULL ? error->message : result, error != NULL);
}

/* What is typed is tried whether or not its switch is on. */
static void
try_page(WsForwardingDialog *self, Page page)
{
  if (self->trials[page] != NULL || !gtk_widget_get_visible(GTK_WIDGET(self)))
    return;
  g_autoptr(WsRecordSettings) settings = ws_record_settings_new();
  g_autoptr(GError) error = NULL;
  gboolean read = read_page(self, page, settings, &error);
  settings->program.enabled = page == PAGE_PROGRAM;
  settings->broker.enabled = page == PAGE_BROKER;
  if (!read || !ws_record_settings_check(settings, &error)) {
    show_result(self, page, error->message, TRUE);
    return;
  }

  self->trials[page] = g_cancellable_new();
  show_result(self, page, _("Testing…"), FALSE);
  g_autoptr(GTask) task = g_task_new(NULL, self->trials[page], on_tried, self);
  g_task_set_task_data(task, g_memdup2(&(Trial){ page, g_steal_pointer(&settings) }, sizeof(Trial)),
                       free_trial);
  g_task_run_in_thread(task, try_in_thread);
}

static void
try_program(WsForwardingDialog *self)
{
  try_page(self, PAGE_PROGRAM);
}

static void
try_broker(WsForwardingDialog *self)
{
  try_page(self, PAGE_BROKER);
}

static void
cancel_trial(WsForwardingDialog *self, Page page)
{
  g_cancellable_cancel(self->trials[page]);
  g_clear_object(&self->trials[page]);
}

/* A result must not seem to hold for settings that were not tried. */
static void
on_edited(GtkWidget *widget, GParamSpec *spec, WsForwardingDialog *self)
{
  for (gsize i = 0; i < G_N_ELEMENTS(fields); i++) {
    if (find(self, fields[i].id) == widget) {
      cancel_trial(self, fields[i].page);
      show_result(self, fields[i].page, "", FALSE);
    }
  }
}

static void
show_usual_port(WsForwardingDialog *self)
{
  const WsBrokerSettings broker = { .tls = gtk_switch_get_active(find(self, "tls_switch")) };
  g_autofree char *port = g_strdup_printf("%u", ws_broker_settings_get_port(&broker));
  gtk_entry_set_placeholder_text(find(self, "port_entry"), port);
}

static void
dispose(GObject *object)
{
  for (Page page = 0; page < N_PAGES; page++)
    cancel_trial(WS_FORWARDING_DIALOG(object), page);
  G_OBJECT_CLASS(ws_forwarding_dialog_parent_class)->dispose(object);
}

static void
finalize(GObject *object)
{
  ws_record_settings_free(WS_FORWARDING_DIALOG(object)->settings);
  G_OBJECT_CLASS(ws_forwarding_dialog_parent_class)->finalize(object);
}

static void
ws_forwarding_dialog_class_init(WsForwardingDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  G_OBJECT_CLASS(class)->finalize = finalize;
  WS_FORM_DIALOG_CLASS(class)->apply = apply;
  ws_load_style("forwarding/forwarding.css");
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("forwarding/dialog"));
  gtk_widget_class_bind_template_child(widget_class, WsForwardingDialog, stack);
  for (gsize i = 0; i < G_N_ELEMENTS(fields); i++)
    gtk_widget_class_bind_template_child_full(widget_class, fields[i].id, FALSE, 0);
  for (Page page = PAGE_PROGRAM; page < N_PAGES; page++) {
    gtk_widget_class_bind_template_child_full(widget_class, pages[page].button, FALSE, 0);
    gtk_widget_class_bind_template_child_full(widget_class, pages[page].result, FALSE, 0);
  }
  gtk_widget_class_bind_template_callback(widget_class, try_program);
  gtk_widget_class_bind_template_callback(widget_class, try_broker);
}

static void
ws_forwarding_dialog_init(WsForwardingDialog *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  ws_password_entry_set_masked(find(self, "password_entry"), TRUE);
  g_signal_connect_object(find(self, "tls_switch"), "notify::active", G_CALLBACK(show_usual_port),
                          self, G_CONNECT_SWAPPED);
  show_usual_port(self);
}

WsForwardingDialog *
ws_forwarding_dialog_new(const WsRecordSettings *settings)
{
  WsForwardingDialog *self = g_object_new(WS_TYPE_FORWARDING_DIALOG, NULL);
  self->settings = ws_record_settings_copy(settings);
  for (gsize i = 0; i < G_N_ELEMENTS(fields); i++) {
    const Field *field = &fields[i];
    GObject *widget = find(self, field->id);
    show_field(field, widget, G_STRUCT_MEMBER_P(self->settings, field->offset));
    /* Each has a name of its own, and some share a row. */
    gtk_accessible_reset_relation(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
    const char *signal = field->kind == FIELD_SWITCH ? "notify::active" : "notify::text";
    if (pages[field->page].run_trial != NULL && !field->only_enables)
      g_signal_connect_object(widget, signal, G_CALLBACK(on_edited), self, G_CONNECT_DEFAULT);
  }
  return self;
}

const WsRecordSettings *
ws_forwarding_dialog_get_settings(WsForwardingDialog *self)
{
  return self->settings;
}
