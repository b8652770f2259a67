#include "sites/site-list.h"

#include <glib/gi18n.h>

#include "model/error.h"
#include "sites/format.h"
#include "sites/rules.h"

WsSiteList *
ws_site_list_new(void)
{
  WsSiteList *self = g_new0(WsSiteList, 1);
  self->auto_answer = (WsAutoAnswer){
    .rings = 1, .log_file = g_strdup(""), .hold_seconds = 120, .extra = g_strdup("")
  };
  self->sites = g_ptr_array_new_with_free_func((GDestroyNotify) ws_site_free);
  self->extra = g_strdup("");
  self->encoding = "UTF-8";
  return self;
}

WsSiteList *
ws_site_list_copy(const WsSiteList *self)
{
  WsSiteList *copy = g_memdup2(self, sizeof *self);
  copy->connection = self->connection != NULL ? ws_connection_copy(self->connection) : NULL;
  copy->auto_answer.log_file = g_strdup(self->auto_answer.log_file);
  copy->auto_answer.extra = g_strdup(self->auto_answer.extra);
  copy->test_rule = ws_test_rule_copy(self->test_rule);
  copy->sites = g_ptr_array_new_full(self->sites->len, (GDestroyNotify) ws_site_free);
  for (guint i = 0; i < self->sites->len; i++)
    g_ptr_array_add(copy->sites, ws_site_copy(self->sites->pdata[i]));
  copy->extra = g_strdup(self->extra);
  return copy;
}

void
ws_site_list_free(WsSiteList *self)
{
  g_clear_pointer(&self->connection, ws_connection_free);
  g_free(self->auto_answer.log_file);
  g_free(self->auto_answer.extra);
  g_clear_pointer(&self->test_rule, ws_test_rule_free);
  g_ptr_array_unref(self->sites);
  g_free(self->extra);
  g_free(self);
}

WsSite *
ws_site_list_find(const WsSiteList *self, const char *name)
{
  for (guint i = 0; i < self->sites->len; i++) {
    WsSite *site = self->sites->pdata[i];
    if (ws_site_names_equal(site->name, name))
      return site;
  }
  return NULL;
}

const WsConnection *
ws_site_list_get_connection(const WsSiteList *self, const WsSite *site)
{
  return site->connection != NULL ? site->connection : self->connection;
}

const WsTestRule *
ws_site_list_get_test_rule(const WsSiteList *self, const WsSite *site)
{
  if (site != NULL && site->test_rule != NULL)
    return site->test_rule;
  return self->test_rule != NULL ? self->test_rule : &ws_test_presets[0].rule;
}

static gboolean
takes_callouts(const WsConnection *connection)
{
  return connection != NULL && connection->method == WS_METHOD_MODEM && !connection->bypass;
}

const WsConnection *
ws_site_list_get_modem(const WsSiteList *self, GError **error)
{
  if (takes_callouts(self->connection))
    return self->connection;
  for (guint i = 0; i < self->sites->len; i++) {
    const WsSite *site = self->sites->pdata[i];
    if (takes_callouts(site->connection))
      return site->connection;
  }

  if (self->connection != NULL && self->connection->bypass)
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("Only a CIM can call out, and this site list bypasses the CIM. Turn the bypass "
                  "off under Connect Using."));
  else
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("Callouts come in by modem, and this site list does not use one. Choose a modem "
                  "under Connect Using."));
  return NULL;
}

gboolean
ws_site_list_check_site(const WsSiteList *self, const WsSite *site, const WsSite *replaced,
                        GError **error)
{
  const WsPlace nowhere = { 0 };
  if (replaced == NULL && self->sites->len >= WS_MAX_SITES)
    return ws_rules_fail_too_many_sites(&nowhere, error);

  /* Going through the file's own reader means that there is only one set of rules. */
  g_autoptr(json_object) object = ws_format_write_site(site);
  g_autoptr(WsSite) read_back = ws_format_read_site(object, &nowhere, error);
  if (read_back == NULL)
    return FALSE;

  const WsSite *holder = ws_site_list_find(self, site->name);
  if (holder != NULL && holder != replaced)
    return ws_rules_fail_name_taken(holder, &nowhere, error);
  return TRUE;
}

static void
collect_from_connection(const WsConnection *connection, GHashTable *names)
{
  if (connection != NULL)
    ws_keys_collect_extra(connection->extra, names);
}

static void
collect_from_test_rule(const WsTestRule *rule, GHashTable *names)
{
  if (rule != NULL)
    ws_keys_collect_extra(rule->extra, names);
}

static void
collect_from_site(const WsSite *site, GHashTable *names)
{
  ws_keys_collect_extra(site->extra, names);
  collect_from_connection(site->connection, names);
  collect_from_test_rule(site->test_rule, names);
  for (guint i = 0; i < site->controllers->len; i++)
    ws_keys_collect_extra(((const WsController *) site->controllers->pdata[i])->extra, names);
}

static int
compare_names(const void *a, const void *b)
{
  return g_strcmp0(*(char *const *) a, *(char *const *) b);
}

GStrv
ws_site_list_get_unknown_keys(const WsSiteList *self)
{
  g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  ws_keys_collect_extra(self->extra, names);
  ws_keys_collect_extra(self->auto_answer.extra, names);
  collect_from_connection(self->connection, names);
  collect_from_test_rule(self->test_rule, names);
  for (guint i = 0; i < self->sites->len; i++)
    collect_from_site(self->sites->pdata[i], names);

  guint count = 0;
  g_autofree GStrv sorted = (GStrv) g_hash_table_get_keys_as_array(names, &count);
  qsort(sorted, count, sizeof *sorted, compare_names);
  return g_strdupv(sorted);
}
