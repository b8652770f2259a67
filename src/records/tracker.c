#include "records/tracker.h"

#include <glib/gi18n.h>
#include <math.h>

/* If the two clocks part by more, the computer has slept or its time has been set. */
#define MOST_DRIFT (2 * G_TIME_SPAN_SECOND)

typedef struct {
  guint64 seen_in; /* the number of the last reading that had it */
  gint64 seen_at;
  char *value; /* of a choice or a flag */
} Known;

struct WsTracker {
  char *site;
  guint address;
  GHashTable *points; /* name to Known, since the last break */
  WsStretch *stretch;
  guint64 count;

  /* Of the last reading; 0 after a break. */
  gint64 time;
  gint64 read_at;
};

static void
known_free(gpointer data)
{
  g_free(((Known *) data)->value);
  g_free(data);
}

WsTracker *
ws_tracker_new(const char *site, guint address)
{
  WsTracker *self = g_new(WsTracker, 1);
  *self = (WsTracker){ g_strdup(site), address,
                       g_hash_table_new_full(g_str_hash, g_str_equal, NULL, known_free) };
  return self;
}

void
ws_tracker_free(WsTracker *self)
{
  g_clear_pointer(&self->stretch, ws_stretch_free);
  g_hash_table_unref(self->points);
  g_free(self->site);
  g_free(self);
}

void
ws_tracker_flush(WsTracker *self, GPtrArray *stretches)
{
  if (self->stretch != NULL)
    g_ptr_array_add(stretches, g_steal_pointer(&self->stretch));
}

static Known *
ensure_known(WsTracker *self, const char *name)
{
  Known *known = g_hash_table_lookup(self->points, name);
  if (known == NULL) {
    known = g_new0(Known, 1);
    g_hash_table_insert(self->points, (gpointer) name, known);
  }
  return known;
}

/* These repeat what others say, or tell of the panel and not of the plant. */
static gboolean
is_worth_keeping(const char *name)
{
  static const char *const prefixes[] = { "display.", "clock.", "lamp.",         "callout.",
                                          "status.",  "phases", "configuration." };
  for (gsize i = 0; i < G_N_ELEMENTS(prefixes); i++) {
    if (g_str_has_prefix(name, prefixes[i]))
      return FALSE;
  }
  return TRUE;
}

static WsEntryKind
choose_kind(const char *name)
{
  static const char *const names[] = {
    [WS_ENTRY_MODE] = "mode",
    [WS_ENTRY_STATUS] = "status",
    [WS_ENTRY_TRANSFER] = "load.source",
    [WS_ENTRY_RUN] = WS_ENGINE_RUNNING,
  };
  WsEntryKind kind = WS_ENTRY_MODE;
  while (kind < WS_ENTRY_SIGNAL && !g_str_equal(name, names[kind]))
    kind++;
  return kind;
}

static char *
describe_change(const WsPoint *point, gboolean found)
{
  if (choose_kind(point->name) == WS_ENTRY_RUN && point->number != 0)
    return g_strdup(found ? _("The engine was found running.") : _("The engine started."));
  if (choose_kind(point->name) == WS_ENTRY_RUN)
    return g_strdup(found ? _("The engine was found at rest.") : _("The engine stopped."));
  g_autofree char *value = ws_point_format_value(point);
  /* Translators: a point and its value. */
  return g_strdup_printf(found ? _("%s: %s (as found)") : _("%s: %s"), point->label, value);
}

static void
follow_state(WsTracker *self, const WsPoint *point, gint64 time, WsBatch *batch)
{
  const char *flag = point->number != 0 ? "on" : "off";
  const char *value = point->kind == WS_POINT_FLAG ? flag : point->text;
  Known *known = ensure_known(self, point->name);
  gint64 since = known->seen_at;
  known->seen_at = time;
  if (g_strcmp0(known->value, value) == 0)
    return;
  g_free(known->value);
  known->value = g_strdup(value);

  g_autofree char *text = describe_change(point, since == 0);
  WsEntry entry = { .time = time,
                    .since = since,
                    .kind = choose_kind(point->name),
                    .site = self->site,
                    .address = self->address,
                    .name = (char *) point->name,
                    .value = known->value,
                    .label = (char *) point->label,
                    .text = text };
  ws_batch_add_entry(batch, &entry);

  /* A start that fails may show in the status alone. */
  if (since != 0 && g_hash_table_contains(self->points, WS_ENGINE_RUNNING) &&
      (entry.kind == WS_ENTRY_STATUS || entry.kind == WS_ENTRY_RUN))
    self->stretch->running = TRUE;
}

static guint
ensure_column(GArray *columns, const WsPoint *point)
{
  for (guint i = 0; i < columns->len; i++) {
    const WsColumn *column = &g_array_index(columns, WsColumn, i);
    if (column->name == point->name && column->unit == point->unit &&
        column->decimals == point->decimals)
      return i;
  }
  g_array_append_vals(columns,
                      &(WsColumn){ point->name, point->label, point->unit, point->decimals }, 1);
  return columns->len - 1;
}

static void
follow_number(WsTracker *self, const WsPoint *point, gint64 time)
{
  if (!isfinite(point->number))
    return;
  Known *known = ensure_known(self, point->name);
  WsCell cell = { time, point->number, ensure_column(self->stretch->columns, point),
                  known->seen_in == 0 || known->seen_in != self->count - 1 };
  known->seen_in = self->count;
  g_array_append_val(self->stretch->cells, cell);
}

/* A broken speed sender reads 0, so the generator's frequency counts too. */
static void
follow_engine(WsTracker *self, const WsReading *reading, WsBatch *batch)
{
  const WsPoint *speed = ws_reading_find(reading, "engine.speed");
  if (speed == NULL)
    return;
  const WsPoint *frequency = ws_reading_find(reading, "generator.frequency");
  gboolean has_speed = speed->quality == WS_QUALITY_GOOD;
  gboolean has_frequency = frequency != NULL && frequency->quality == WS_QUALITY_GOOD;
  gboolean running = (has_speed && speed->number > 0) || (has_frequency && frequency->number > 0);
  if (has_speed || has_frequency)
    follow_state(self,
                 &(WsPoint){ WS_ENGINE_RUNNING, _("Engine running"), .kind = WS_POINT_FLAG,
                             .number = running },
                 reading->time, batch);
  self->stretch->running = self->stretch->running || running;
}

static gboolean
is_break(const WsTracker *self, const WsReading *reading)
{
  GTimeSpan passed = reading->time - self->time;
  return !ws_reading_is_live(reading) || passed < 0 ||
         ABS(passed - (reading->read_at - self->read_at)) > MOST_DRIFT;
}

void
ws_tracker_follow(WsTracker *self, const WsReading *reading, WsBatch *batch, GPtrArray *stretches)
{
  gint64 time = reading->time;
  gboolean broken = is_break(self, reading);
  if (broken || time / G_TIME_SPAN_MINUTE != self->time / G_TIME_SPAN_MINUTE)
    ws_tracker_flush(self, stretches);
  if (broken) {
    g_hash_table_remove_all(self->points);
    self->time = self->read_at = 0;
  }
  if (!ws_reading_is_live(reading))
    return;

  if (self->stretch == NULL)
    self->stretch = ws_stretch_new(self->site, self->address, self->time != 0 ? self->time : time);
  self->stretch->watched.to = self->time = time;
  self->read_at = reading->read_at;
  self->count++;
  for (guint i = 0; i < reading->points->len; i++) {
    const WsPoint *point = &g_array_index(reading->points, WsPoint, i);
    if (point->quality != WS_QUALITY_GOOD || point->kind == WS_POINT_TEXT ||
        !is_worth_keeping(point->name))
      continue;
    if (point->kind == WS_POINT_NUMBER)
      follow_number(self, point, time);
    else
      follow_state(self, point, time, batch);
  }
  follow_engine(self, reading, batch);
}
