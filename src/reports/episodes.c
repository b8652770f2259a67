#include "reports/episodes.h"

/* What is still open of one alarm. */
typedef struct {
  GArray *standing;       /* guint: indexes of episodes */
  GArray *unacknowledged; /* one acknowledgement covers each time that it has come */
} Open;

static void
free_open(gpointer data)
{
  Open *open = data;
  g_array_unref(open->standing);
  g_array_unref(open->unacknowledged);
  g_free(open);
}

static Open *
look_up(GHashTable *by_alarm, const WsEntry *entry)
{
  g_autofree char *key = g_strdup_printf("%u %s", entry->address, entry->name);
  Open *open = g_hash_table_lookup(by_alarm, key);
  if (open == NULL) {
    open = g_new(Open, 1);
    *open = (Open){ g_array_new(FALSE, FALSE, sizeof(guint)),
                    g_array_new(FALSE, FALSE, sizeof(guint)) };
    g_hash_table_insert(by_alarm, g_steal_pointer(&key), open);
  }
  return open;
}

static void
settle(GArray *all, GArray *indexes, gsize member, const WsEntry *entry)
{
  for (guint i = 0; i < indexes->len; i++) {
    WsEpisode *episode = &g_array_index(all, WsEpisode, g_array_index(indexes, guint, i));
    G_STRUCT_MEMBER(const WsEntry *, episode, member) = entry;
  }
  g_array_set_size(indexes, 0);
}

static void
follow(GArray *all, Open *open, const WsEntry *entry)
{
  if (g_str_equal(entry->value, WS_ALARM_RAISED)) {
    WsEpisode episode = { entry };
    g_array_append_val(open->standing, all->len);
    g_array_append_val(open->unacknowledged, all->len);
    g_array_append_val(all, episode);
  } else if (g_str_equal(entry->value, WS_ALARM_ACKNOWLEDGED)) {
    settle(all, open->unacknowledged, offsetof(WsEpisode, acknowledged), entry);
  } else if (g_str_equal(entry->value, WS_ALARM_CLEARED) ||
             g_str_equal(entry->value, WS_ALARM_WITHDRAWN)) {
    settle(all, open->standing, offsetof(WsEpisode, ended), entry);
  }
}

WsEpisodes *
ws_episodes_read(WsArchive *archive)
{
  const WsEntryFilter filter = { .kinds = WS_ENTRY_BIT(WS_ENTRY_ALARM), .oldest_first = TRUE };
  WsEpisodes *self = g_new(WsEpisodes, 1);
  *self = (WsEpisodes){ ws_archive_read_entries(archive, filter),
                        g_array_new(FALSE, FALSE, sizeof(WsEpisode)) };
  g_autoptr(GHashTable) by_alarm =
      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_open);
  for (guint i = 0; i < self->entries->len; i++) {
    const WsEntry *entry = self->entries->pdata[i];
    if (entry->name != NULL && entry->value != NULL)
      follow(self->all, look_up(by_alarm, entry), entry);
  }
  return self;
}

void
ws_episodes_free(WsEpisodes *self)
{
  g_array_unref(self->all);
  g_ptr_array_unref(self->entries);
  g_free(self);
}

gboolean
ws_episode_is_in(const WsEpisode *self, WsPeriod period)
{
  return self->raised->time < period.to &&
         (self->ended == NULL || self->ended->time >= period.from);
}

gboolean
ws_episode_is_shutdown(const WsEpisode *self)
{
  return g_strcmp0(self->raised->severity, ws_severity_id(WS_SEVERITY_SHUTDOWN)) == 0;
}

const char *
ws_episode_get_label(const WsEpisode *self)
{
  return self->raised->label != NULL ? self->raised->label : self->raised->name;
}
