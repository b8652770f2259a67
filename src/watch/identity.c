#include "watch/identity.h"

#include "devices/driver.h"
#include "line/hayes.h"

/* Each try may cost seconds, during which other sites get a busy tone. */
enum {
  MOST_IDS = 8,
  MOST_PASSWORDS = 32,
};

typedef enum {
  ASKING_NAME,
  TRYING_PASSWORD,
  LOGGING_OFF,
} Stage;

struct WsIdentity {
  const WsSiteList *list;
  const char *number;
  WsIdentifiedFunc done;
  gpointer data;

  WsSite *probe; /* what the gateway takes the caller for */
  WsGateway *gateway;
  Stage stage;
  GArray *ids; /* guint; the likeliest first */
  guint id_index;
  GPtrArray *passwords; /* those tried so far */
  WsSite *result;
};

static const WsSite *
site_at(const WsIdentity *self, guint index)
{
  return self->list->sites->pdata[index];
}

/* NULL also if two sites have such a number. */
static const WsSite *
find_by_number(const WsIdentity *self)
{
  const WsSite *found = NULL;
  for (guint i = 0; self->number != NULL && i < self->list->sites->len; i++) {
    if (!ws_phone_matches_caller(site_at(self, i)->phone, self->number))
      continue;
    if (found != NULL)
      return NULL;
    found = site_at(self, i);
  }
  return found;
}

static void
add_id(WsIdentity *self, guint id)
{
  for (guint i = 0; i < self->ids->len; i++) {
    if (g_array_index(self->ids, guint, i) == id)
      return;
  }
  if (self->ids->len < MOST_IDS)
    g_array_append_val(self->ids, id);
}

static void
finish(WsIdentity *self, const WsSite *site, gboolean heard)
{
  if (site != NULL && g_str_equal(site->family, self->probe->family)) {
    self->result = ws_site_copy(site);
    if (heard)
      self->result->cim_id = self->probe->cim_id;
    if (self->stage != ASKING_NAME) {
      g_free(self->result->password);
      self->result->password = g_strdup(self->probe->password);
    }
  }
  self->done(self->result, self->gateway->name, self->data);
}

static void
finish_by_name(WsIdentity *self)
{
  finish(self, ws_site_list_find(self->list, self->gateway->name), TRUE);
}

static void
try_next_password(WsIdentity *self)
{
  for (guint i = 0; i < self->list->sites->len && self->passwords->len < MOST_PASSWORDS; i++) {
    const WsSite *site = site_at(self, i);
    if (g_ptr_array_find_with_equal_func(self->passwords, site->password,
                                         (GEqualFunc) ws_site_names_equal, NULL))
      continue;
    g_ptr_array_add(self->passwords, site->password);
    g_free(self->probe->password);
    self->probe->password = g_strdup(site->password);
    if (self->id_index == self->ids->len)
      self->probe->cim_id = site->cim_id;
    self->stage = TRYING_PASSWORD;
    self->gateway->family->log_in(self->gateway);
    return;
  }
  finish(self, NULL, FALSE);
}

static void
ask_name(WsIdentity *self)
{
  self->probe->cim_id = g_array_index(self->ids, guint, self->id_index);
  self->gateway->family->identify(self->gateway);
}

static void
on_asked(WsIdentity *self, gboolean heard)
{
  const WsSite *by_number = find_by_number(self);
  if (self->gateway->name != NULL && *self->gateway->name == '\0')
    g_clear_pointer(&self->gateway->name, g_free);

  if (self->gateway->name != NULL)
    finish_by_name(self);
  else if (!heard && ++self->id_index < self->ids->len)
    ask_name(self);
  else if (by_number != NULL || !self->list->auto_answer.try_passwords)
    finish(self, by_number, heard);
  else
    try_next_password(self);
}

static void
on_done(const GError *error, gpointer data)
{
  WsIdentity *self = data;
  if (self->stage == ASKING_NAME) {
    on_asked(self, error == NULL);
  } else if (self->gateway->name == NULL) {
    try_next_password(self);
  } else if (self->stage == LOGGING_OFF ||
             ws_site_list_find(self->list, self->gateway->name) != NULL) {
    finish_by_name(self);
  } else {
    self->stage = LOGGING_OFF;
    if (!self->gateway->family->log_off(self->gateway))
      finish_by_name(self);
  }
}

static void
on_step(const char *message, gpointer data)
{
}

WsIdentity *
ws_identity_new(const WsSiteList *list, const WsConnection *connection, WsQueue *queue,
                const char *number, WsIdentifiedFunc done, gpointer data)
{
  static const WsGatewayListener listener = { on_step, on_done };
  WsIdentity *self = g_new(WsIdentity, 1);
  *self = (WsIdentity){ list, number, done, data, ws_site_new("") };
  self->ids = g_array_new(FALSE, FALSE, sizeof(guint));
  self->passwords = g_ptr_array_new();

  const WsSite *by_number = find_by_number(self);
  if (by_number != NULL)
    add_id(self, by_number->cim_id);
  add_id(self, self->probe->cim_id);
  for (guint i = 0; i < list->sites->len; i++)
    add_id(self, site_at(self, i)->cim_id);

  const WsFamily *family = ws_family_find(self->probe->family, connection);
  self->gateway =
      family->create(&(WsGateway){ family, self->probe, connection, queue, &listener, self });
  ask_name(self);
  return self;
}

void
ws_identity_free(WsIdentity *self)
{
  self->gateway->family->free(self->gateway);
  g_clear_pointer(&self->result, ws_site_free);
  ws_site_free(self->probe);
  g_array_unref(self->ids);
  g_ptr_array_unref(self->passwords);
  g_free(self);
}
