#include "app/document.h"

#include <glib/gi18n.h>
#include <sys/stat.h>

#include "model/error.h"
#include "model/text.h"

#define DEMO_SITE_LIST "/org/watchstand/Watchstand/demo.ths"
#define DEMO_REMOTE_SITE "Pumphouse"

/* The demo's other sites. Each has a generator at address 1 and a transfer switch at 2. */
static const struct {
  const char *name;
  const char *plight;
} demo_fleet[] = {
  { "Data Centre", "delay 2 start 1\ndelay 2 neutral 1\ndelay 2 return 10\nutility fail" },
  { "Cold Store", "mode 1 off" },
  { "Radio Mast", "fault 1 battery.low" },
  { "Quarry", "silent site on" },
};

struct _WsDocument {
  GObject parent_instance;
  WsSiteList *list;
  char *path;
  char *stamp; /* of the file as it was last read or written */
  WsSimServer *demo;
  WsSimServer *demo_modem;
  GHashTable *demo_fleet; /* name to WsSimServer, of those that have been wanted; or NULL */
  guint edits;            /* since the list was opened */
  guint saved_edits;      /* how many of them the file holds */
  gboolean loading;
  gboolean saving;
};

/* What a worker thread is given. It shares nothing with the document. */
typedef struct {
  char *path;
  WsSiteList *list;
  guint edits;
  char *stamp; /* that the file must have for a save, or NULL; then the one that it has */
} Transfer;

G_DEFINE_FINAL_TYPE(WsDocument, ws_document, G_TYPE_OBJECT)

static guint replaced_signal;
static guint changed_signal;

static void
emit_changed(WsDocument *self)
{
  g_signal_emit(self, changed_signal, 0);
}

static void
clear(WsDocument *self)
{
  g_clear_pointer(&self->list, ws_site_list_free);
  g_clear_pointer(&self->path, g_free);
  g_clear_pointer(&self->stamp, g_free);
  g_clear_pointer(&self->demo, ws_sim_server_free);
  g_clear_pointer(&self->demo_modem, ws_sim_server_free);
  g_clear_pointer(&self->demo_fleet, g_hash_table_unref);
  self->edits = self->saved_edits = 0;
}

/* Takes all four. */
static void
replace(WsDocument *self, WsSiteList *list, char *path, WsSimServer *demo, WsSimServer *demo_modem)
{
  /* A simulator's port stays until whoever is connected to it has been told. */
  g_autoptr(WsSimServer) old_demo = g_steal_pointer(&self->demo);
  g_autoptr(WsSimServer) old_demo_modem = g_steal_pointer(&self->demo_modem);
  g_autoptr(GHashTable) old_demo_fleet = g_steal_pointer(&self->demo_fleet);
  clear(self);
  self->list = list;
  self->path = path;
  self->demo = demo;
  self->demo_modem = demo_modem;
  g_signal_emit(self, replaced_signal, 0);
  emit_changed(self);
}

static void
finalize(GObject *object)
{
  clear(WS_DOCUMENT(object));
  G_OBJECT_CLASS(ws_document_parent_class)->finalize(object);
}

static void
ws_document_class_init(WsDocumentClass *class)
{
  G_OBJECT_CLASS(class)->finalize = finalize;
  replaced_signal = g_signal_new("replaced", WS_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
  changed_signal = g_signal_new("changed", WS_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 0);
}

static void
ws_document_init(WsDocument *self)
{
}

WsDocument *
ws_document_new(void)
{
  return g_object_new(WS_TYPE_DOCUMENT, NULL);
}

const WsSiteList *
ws_document_get_list(WsDocument *self)
{
  return self->list;
}

const WsSite *
ws_document_find_site(WsDocument *self, const char *name)
{
  return self->list != NULL && name != NULL ? ws_site_list_find(self->list, name) : NULL;
}

const char *
ws_document_get_path(WsDocument *self)
{
  return self->path;
}

char *
ws_document_dup_title(WsDocument *self)
{
  if (self->path == NULL)
    return g_strdup(self->demo != NULL ? _("Demo") : _("Untitled"));
  g_autofree char *name = g_filename_display_basename(self->path);
  return ws_text_printable(name);
}

WsSimServer *
ws_document_get_demo(WsDocument *self)
{
  return self->demo;
}

WsSimServer *
ws_document_get_demo_modem(WsDocument *self)
{
  return self->demo_modem;
}

gboolean
ws_document_is_dirty(WsDocument *self)
{
  return self->demo == NULL && self->edits != self->saved_edits;
}

gboolean
ws_document_is_loading(WsDocument *self)
{
  return self->loading;
}

gboolean
ws_document_is_saving(WsDocument *self)
{
  return self->saving;
}

void
ws_document_close(WsDocument *self)
{
  replace(self, NULL, NULL, NULL, NULL);
}

void
ws_document_start_empty(WsDocument *self)
{
  replace(self, ws_site_list_new(), NULL, NULL, NULL);
}

static void
plug_in(WsConnection *connection, const WsSimServer *simulator)
{
  g_free(connection->port);
  connection->port = g_strdup(ws_sim_server_get_port(simulator));
}

gboolean
ws_document_start_demo(WsDocument *self, GError **error)
{
  g_autoptr(GBytes) text =
      g_resources_lookup_data(DEMO_SITE_LIST, G_RESOURCE_LOOKUP_FLAGS_NONE, error);
  g_autoptr(WsSiteList) list = text != NULL ? ws_site_list_parse(text, "demo.ths", error) : NULL;
  g_autoptr(WsSimServer) demo = list != NULL ? ws_sim_server_new_demo(error) : NULL;
  WsSimServer *modem = demo != NULL ? ws_sim_server_new_demo_modem(error) : NULL;
  if (modem == NULL)
    return FALSE;

  plug_in(list->connection, demo);
  plug_in(ws_site_list_find(list, DEMO_REMOTE_SITE)->connection, modem);
  replace(self, g_steal_pointer(&list), NULL, g_steal_pointer(&demo), modem);
  return TRUE;
}

static void
start_demo_site(WsDocument *self, const WsSite *site, const char *name, const char *plight)
{
  if (self->demo_fleet == NULL)
    self->demo_fleet = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify) ws_sim_server_free);
  if (g_hash_table_contains(self->demo_fleet, name))
    return;
  g_autofree char *scenario = g_strdup_printf("site %s\nmec20 1\ntsc800 2\n%s\n", name, plight);
  /* Without its simulator the site has no port, and an attempt to connect says so. */
  WsSimServer *simulator = ws_sim_server_new(scenario, NULL);
  if (simulator == NULL)
    return;
  g_hash_table_insert(self->demo_fleet, (gpointer) name, simulator);
  plug_in(site->connection, simulator);
}

static void
wake_demo_site(WsDocument *self, const WsSite *site)
{
  if (self->demo == NULL || site->connection == NULL)
    return;
  for (gsize i = 0; i < G_N_ELEMENTS(demo_fleet); i++) {
    if (ws_site_names_equal(site->name, demo_fleet[i].name))
      start_demo_site(self, site, demo_fleet[i].name, demo_fleet[i].plight);
  }
}

void
ws_document_wake_demo(WsDocument *self)
{
  for (guint i = 0; self->demo != NULL && i < self->list->sites->len; i++)
    wake_demo_site(self, self->list->sites->pdata[i]);
}

/* Loading and saving */

static void
free_transfer(gpointer data)
{
  Transfer *transfer = data;
  g_free(transfer->path);
  g_free(transfer->stamp);
  g_clear_pointer(&transfer->list, ws_site_list_free);
  g_free(transfer);
}

static void
return_result(GTask *task, GError *error)
{
  if (error != NULL)
    g_task_return_error(task, error);
  else
    g_task_return_boolean(task, TRUE);
}

/* NULL if there is no such file. */
static char *
read_stamp(const char *path)
{
  struct stat status;
  if (stat(path, &status) != 0)
    return NULL;
  return g_strdup_printf("%lld.%ld %lld", (long long) status.st_mtim.tv_sec, status.st_mtim.tv_nsec,
                         (long long) status.st_size);
}

static gboolean
check_unchanged(const Transfer *transfer, GError **error)
{
  g_autofree char *stamp = transfer->stamp != NULL ? read_stamp(transfer->path) : NULL;
  if (stamp == NULL || g_str_equal(stamp, transfer->stamp))
    return TRUE;
  g_set_error(error, WS_ERROR, WS_ERROR_FAILED,
              _("Another program has changed the file since it was opened, and saving would undo "
                "that. Use Save As to keep both, or to replace the file all the same."));
  return FALSE;
}

static void
load_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  Transfer *transfer = data;
  GError *error = NULL;
  transfer->stamp = read_stamp(transfer->path);
  transfer->list = ws_site_list_load(transfer->path, &error);
  return_result(task, error);
}

static void
save_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  Transfer *transfer = data;
  GError *error = NULL;
  if (check_unchanged(transfer, &error) &&
      ws_site_list_save(transfer->list, transfer->path, &error)) {
    g_free(transfer->stamp);
    transfer->stamp = read_stamp(transfer->path);
  }
  return_result(task, error);
}

static void
start_transfer(WsDocument *self, Transfer transfer, GTaskThreadFunc work,
               GAsyncReadyCallback callback, gpointer data)
{
  g_autoptr(GTask) task = g_task_new(self, NULL, callback, data);
  g_task_set_task_data(task, g_memdup2(&transfer, sizeof transfer), free_transfer);
  g_task_run_in_thread(task, work);
  emit_changed(self);
}

void
ws_document_load_async(WsDocument *self, const char *path, GAsyncReadyCallback callback,
                       gpointer data)
{
  g_return_if_fail(!self->loading && !self->saving);
  self->loading = TRUE;
  start_transfer(self, (Transfer){ g_strdup(path) }, load_in_thread, callback, data);
}

gboolean
ws_document_load_finish(WsDocument *self, GAsyncResult *result, GError **error)
{
  Transfer *transfer = g_task_get_task_data(G_TASK(result));
  self->loading = FALSE;
  if (!g_task_propagate_boolean(G_TASK(result), error)) {
    emit_changed(self);
    return FALSE;
  }
  replace(self, g_steal_pointer(&transfer->list), g_steal_pointer(&transfer->path), NULL, NULL);
  self->stamp = g_steal_pointer(&transfer->stamp);
  return TRUE;
}

void
ws_document_save_async(WsDocument *self, const char *path, GAsyncReadyCallback callback,
                       gpointer data)
{
  g_return_if_fail(!self->loading && !self->saving && self->list != NULL);
  self->saving = TRUE;
  Transfer transfer = { g_strdup(path != NULL ? path : self->path), ws_site_list_copy(self->list),
                        self->edits, path != NULL ? NULL : g_strdup(self->stamp) };
  start_transfer(self, transfer, save_in_thread, callback, data);
}

gboolean
ws_document_save_finish(WsDocument *self, GAsyncResult *result, GError **error)
{
  Transfer *transfer = g_task_get_task_data(G_TASK(result));
  gboolean saved = g_task_propagate_boolean(G_TASK(result), error);
  self->saving = FALSE;
  if (saved) {
    g_free(self->path);
    self->path = g_steal_pointer(&transfer->path);
    g_free(self->stamp);
    self->stamp = g_steal_pointer(&transfer->stamp);
    self->saved_edits = transfer->edits;
  }
  emit_changed(self);
  return saved;
}

/* Edits */

static void
note_edit(WsDocument *self)
{
  self->edits++;
  emit_changed(self);
}

static gboolean
find_index(WsDocument *self, const char *name, guint *index, GError **error)
{
  const WsSite *site = ws_document_find_site(self, name);
  if (site != NULL && g_ptr_array_find(self->list->sites, site, index))
    return TRUE;
  g_set_error(error, WS_ERROR, WS_ERROR_INVALID, _("%s is no longer in the site list."), name);
  return FALSE;
}

gboolean
ws_document_put_site(WsDocument *self, const WsSite *site, const char *replaced, GError **error)
{
  GPtrArray *sites = self->list->sites;
  guint index = 0;
  if (replaced != NULL && !find_index(self, replaced, &index, error))
    return FALSE;
  WsSite *old = replaced != NULL ? sites->pdata[index] : NULL;
  if (!ws_site_list_check_site(self->list, site, old, error))
    return FALSE;

  if (old != NULL) {
    sites->pdata[index] = ws_site_copy(site);
    ws_site_free(old);
  } else {
    g_ptr_array_add(sites, ws_site_copy(site));
  }
  note_edit(self);
  return TRUE;
}

void
ws_document_remove_site(WsDocument *self, const char *name)
{
  guint index = 0;
  if (!find_index(self, name, &index, NULL))
    return;
  g_ptr_array_remove_index(self->list->sites, index);
  note_edit(self);
}

gboolean
ws_document_set_controllers(WsDocument *self, const char *site_name, const GPtrArray *controllers,
                            GError **error)
{
  guint index = 0;
  if (!find_index(self, site_name, &index, error))
    return FALSE;
  g_autoptr(WsSite) site = ws_site_copy(self->list->sites->pdata[index]);
  g_ptr_array_unref(site->controllers);
  site->controllers = ws_controllers_copy(controllers);
  return ws_document_put_site(self, site, site->name, error);
}

void
ws_document_set_auto_answer(WsDocument *self, const WsAutoAnswer *settings)
{
  WsAutoAnswer *kept = &self->list->auto_answer;
  g_autofree char *old_log_file = kept->log_file;
  g_autofree char *old_extra = kept->extra;
  *kept = *settings;
  kept->log_file = g_strdup(settings->log_file);
  kept->extra = g_strdup(settings->extra);
  note_edit(self);
}

static void
replace_test_rule(WsTestRule **place, const WsTestRule *rule)
{
  g_autoptr(WsTestRule) old = *place;
  *place = ws_test_rule_copy(rule);
}

gboolean
ws_document_set_test_rule(WsDocument *self, const char *site_name, const WsTestRule *rule,
                          GError **error)
{
  guint index = 0;
  if (site_name != NULL && !find_index(self, site_name, &index, error))
    return FALSE;
  g_autoptr(WsSite) site =
      site_name != NULL ? ws_site_copy(self->list->sites->pdata[index]) : ws_site_new("site");
  replace_test_rule(&site->test_rule, rule);
  if (site_name != NULL)
    return ws_document_put_site(self, site, site->name, error);

  /* The file's limits for a rule are reached through a site that has it. */
  g_autoptr(WsSiteList) empty = ws_site_list_new();
  if (!ws_site_list_check_site(empty, site, NULL, error))
    return FALSE;
  replace_test_rule(&self->list->test_rule, rule);
  note_edit(self);
  return TRUE;
}

gboolean
ws_document_add_import(WsDocument *self, const WsImport *import, GError **error)
{
  if (!ws_import_apply(import, self->list, error))
    return FALSE;
  note_edit(self);
  return TRUE;
}

const WsConnection *
ws_document_get_connection(WsDocument *self, const char *site_name)
{
  const WsSite *site = ws_document_find_site(self, site_name);
  if (site == NULL)
    return self->list != NULL ? self->list->connection : NULL;
  wake_demo_site(self, site);
  return ws_site_list_get_connection(self->list, site);
}

static void
replace_connection(WsConnection **place, const WsConnection *connection)
{
  g_autoptr(WsConnection) old = *place;
  *place = ws_connection_copy(connection);
}

/* The file's rules for a connection are reached through a site that has it. */
static gboolean
check_connection(const WsConnection *connection, GError **error)
{
  g_autoptr(WsSiteList) list = ws_site_list_new();
  g_autoptr(WsSite) site = ws_site_new("site");
  site->connection = ws_connection_copy(connection);
  return ws_site_list_check_site(list, site, NULL, error);
}

gboolean
ws_document_set_connection(WsDocument *self, const char *site_name, const WsConnection *connection,
                           GError **error)
{
  const WsSite *owner = ws_document_find_site(self, site_name);
  if (owner != NULL && owner->connection != NULL) {
    g_autoptr(WsSite) site = ws_site_copy(owner);
    replace_connection(&site->connection, connection);
    return ws_document_put_site(self, site, site->name, error);
  }
  if (!check_connection(connection, error))
    return FALSE;
  replace_connection(&self->list->connection, connection);
  note_edit(self);
  return TRUE;
}
