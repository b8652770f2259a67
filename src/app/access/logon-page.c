#include "app/access/logon-page.h"

#include <glib/gi18n.h>

#include "app/widgets.h"
#include "model/error.h"
#include "sites/passwords.h"

enum {
  TICK_MS = 250,
};

/* What a worker thread is given, and what it finds. Even the wait is read there, because that
 * blocks while another process checks a password. */
typedef struct {
  WsSecret *password; /* NULL only looks at the files */
  gboolean admitted;
  WsAccess level;
  GError *error;
  WsPasswordStatus status;
  GTimeSpan wait;
} Attempt;

struct _WsLogonPage {
  AdwBin parent_instance;
  gboolean checking;
  gboolean damaged;
  gboolean empty_watches; /* read-only has no password */
  gint64 wait_ends;       /* monotonic */
  guint ticker;

  GtkLabel *heading_label;
  GtkLabel *hint_label;
  GtkWidget *entry_box;
  GtkEditable *password_entry;
  GtkWidget *log_on_button;
  GtkWidget *problem_box;
  GtkLabel *error_label;
  GtkLabel *wait_label;
  GtkWidget *retry_button;
  GtkWidget *demo_button;
  GtkWidget *no_demo_label;
};

G_DEFINE_FINAL_TYPE(WsLogonPage, ws_logon_page, ADW_TYPE_BIN)

static guint logged_on_signal;
static guint refused_signal;
static guint demo_signal;

static int
seconds_to_wait(WsLogonPage *self)
{
  GTimeSpan left = MAX(self->wait_ends - g_get_monotonic_time(), 0);
  return (int) ((left + G_TIME_SPAN_SECOND - 1) / G_TIME_SPAN_SECOND);
}

/* An empty password is no guess, so nobody is kept from watching. */
static gboolean
may_try(WsLogonPage *self)
{
  gboolean watches = self->empty_watches && *gtk_editable_get_text(self->password_entry) == '\0';
  return !self->checking && (watches || seconds_to_wait(self) == 0);
}

static void
update(WsLogonPage *self)
{
  int seconds = self->damaged ? 0 : seconds_to_wait(self);
  g_autofree char *wait =
      g_strdup_printf(ngettext("Too many wrong passwords. Wait %d second.",
                               "Too many wrong passwords. Wait %d seconds.", seconds),
                      seconds);
  ws_label_show_text(self->wait_label, seconds > 0 ? wait : NULL);
  gtk_widget_set_visible(self->problem_box,
                         seconds > 0 || gtk_widget_get_visible(GTK_WIDGET(self->error_label)));
  gtk_widget_set_sensitive(self->log_on_button, may_try(self));
}

static gboolean
tick(gpointer data)
{
  WsLogonPage *self = data;
  gboolean waiting = seconds_to_wait(self) > 0;
  if (!waiting)
    self->ticker = 0;
  update(self);
  return waiting;
}

static void
show_status(WsLogonPage *self, const WsPasswordStatus *status, const GError *error)
{
  self->damaged = ws_error_is(error, WS_ERROR_ACCESS);
  self->empty_watches = !status->is_set[WS_ACCESS_READ_ONLY];
  const char *hint = self->empty_watches
                         ? _("Enter your password, or leave it empty only to watch.")
                         : _("Enter your password. It decides what you may do.");
  ws_label_show_text(self->hint_label, self->damaged ? NULL : hint);
  ws_label_show_text(self->error_label, error != NULL ? error->message : NULL);
  gtk_widget_set_visible(self->entry_box, !self->damaged);
  gtk_widget_set_visible(self->retry_button, self->damaged);
  update(self);
}

/* Checking */

static void
free_attempt(gpointer data)
{
  Attempt *attempt = data;
  ws_secret_free(attempt->password);
  g_clear_error(&attempt->error);
  g_free(attempt);
}

static void
check_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  Attempt *attempt = data;
  const WsPasswords *passwords = ws_passwords_get_default();
  if (ws_passwords_get_status(passwords, &attempt->status, &attempt->error) &&
      (attempt->password != NULL || !attempt->status.is_set[WS_ACCESS_MASTER]))
    attempt->admitted =
        ws_passwords_log_on(passwords, attempt->password != NULL ? attempt->password : "",
                            g_get_real_time(), &attempt->level, &attempt->error);
  attempt->wait = ws_passwords_get_wait(passwords, g_get_real_time());
  g_task_return_boolean(task, TRUE);
}

static void
on_checked(GObject *source, GAsyncResult *result, gpointer data)
{
  WsLogonPage *self = WS_LOGON_PAGE(source);
  const Attempt *attempt = g_task_get_task_data(G_TASK(result));
  if (attempt->password != NULL)
    self->checking = FALSE;
  if (attempt->password != NULL && attempt->error != NULL)
    g_signal_emit(self, refused_signal, 0, attempt->error->message);
  if (gtk_widget_get_root(GTK_WIDGET(self)) == NULL)
    return;
  if (attempt->admitted) {
    g_signal_emit(self, logged_on_signal, 0, (guint) attempt->level);
    return;
  }

  self->wait_ends = g_get_monotonic_time() + attempt->wait;
  if (attempt->wait > 0 && self->ticker == 0)
    self->ticker = g_timeout_add(TICK_MS, tick, self);
  gboolean was_damaged = self->damaged;
  show_status(self, &attempt->status, attempt->error);
  /* Taking the focus selects the text, and would cost the operator what is typed so far. */
  if (was_damaged != self->damaged || *gtk_editable_get_text(self->password_entry) == '\0')
    gtk_widget_grab_focus(GTK_WIDGET(self));
}

static void
check(WsLogonPage *self, const char *password)
{
  Attempt *attempt = g_new0(Attempt, 1);
  attempt->password = g_strdup(password);
  g_autoptr(GTask) task = g_task_new(self, NULL, on_checked, NULL);
  g_task_set_task_data(task, attempt, free_attempt);
  g_task_run_in_thread(task, check_in_thread);
}

static void
log_on(WsLogonPage *self)
{
  if (!may_try(self))
    return;
  self->checking = TRUE;
  check(self, gtk_editable_get_text(self->password_entry));
  gtk_editable_set_text(self->password_entry, "");
  ws_label_show_text(self->error_label, NULL);
  update(self);
}

static void
look_again(WsLogonPage *self)
{
  check(self, NULL);
}

static void
choose_demo(WsLogonPage *self)
{
  g_signal_emit(self, demo_signal, 0);
}

/* The type */

static gboolean
grab_focus(GtkWidget *widget)
{
  WsLogonPage *self = WS_LOGON_PAGE(widget);
  return gtk_widget_grab_focus(self->damaged ? self->retry_button
                                             : GTK_WIDGET(self->password_entry));
}

static void
dispose(GObject *object)
{
  g_clear_handle_id(&WS_LOGON_PAGE(object)->ticker, g_source_remove);
  G_OBJECT_CLASS(ws_logon_page_parent_class)->dispose(object);
}

static void
bind_template(GtkWidgetClass *class)
{
  gtk_widget_class_set_template_from_resource(class, WS_UI("access/logon-page"));
  gtk_widget_class_bind_template_child(class, WsLogonPage, heading_label);
  gtk_widget_class_bind_template_child(class, WsLogonPage, hint_label);
  gtk_widget_class_bind_template_child(class, WsLogonPage, entry_box);
  gtk_widget_class_bind_template_child(class, WsLogonPage, password_entry);
  gtk_widget_class_bind_template_child(class, WsLogonPage, log_on_button);
  gtk_widget_class_bind_template_child(class, WsLogonPage, problem_box);
  gtk_widget_class_bind_template_child(class, WsLogonPage, error_label);
  gtk_widget_class_bind_template_child(class, WsLogonPage, wait_label);
  gtk_widget_class_bind_template_child(class, WsLogonPage, retry_button);
  gtk_widget_class_bind_template_child(class, WsLogonPage, demo_button);
  gtk_widget_class_bind_template_child(class, WsLogonPage, no_demo_label);
  gtk_widget_class_bind_template_callback(class, update);
  gtk_widget_class_bind_template_callback(class, log_on);
  gtk_widget_class_bind_template_callback(class, look_again);
  gtk_widget_class_bind_template_callback(class, choose_demo);
}

static void
ws_logon_page_class_init(WsLogonPageClass *class)
{
  G_OBJECT_CLASS(class)->dispose = dispose;
  GTK_WIDGET_CLASS(class)->grab_focus = grab_focus;
  logged_on_signal = g_signal_new("logged-on", WS_TYPE_LOGON_PAGE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
  refused_signal = g_signal_new("refused", WS_TYPE_LOGON_PAGE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
  demo_signal = g_signal_new("demo", WS_TYPE_LOGON_PAGE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                             G_TYPE_NONE, 0);
  bind_template(GTK_WIDGET_CLASS(class));
}

static void
ws_logon_page_init(WsLogonPage *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

WsLogonPage *
ws_logon_page_new(const char *heading)
{
  WsLogonPage *self = g_object_new(WS_TYPE_LOGON_PAGE, NULL);
  gtk_label_set_text(self->heading_label, heading);

  WsPasswordStatus status;
  g_autoptr(GError) error = NULL;
  ws_passwords_get_status(ws_passwords_get_default(), &status, &error);
  show_status(self, &status, error);
  look_again(self);
  return self;
}

void
ws_logon_page_offer_demo(WsLogonPage *self, gboolean offered)
{
  gtk_widget_set_visible(self->demo_button, offered);
  gtk_widget_set_visible(self->no_demo_label, !offered);
}
