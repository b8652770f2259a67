#include "reports/archive.h"

/* Asks for whole minutes. A finer trend would pass off an expired hour as sixty equal minutes. */
#define THINNED_STEP (G_TIME_SPAN_MINUTE / 2)

static GPtrArray *
or_no_items(GPtrArray *items)
{
  return items != NULL ? items : g_ptr_array_new();
}

static GArray *
or_no_elements(GArray *elements, guint size)
{
  return elements != NULL ? elements : g_array_new(FALSE, FALSE, size);
}

GPtrArray *
ws_archive_read_entries(WsArchive *self, WsEntryFilter filter)
{
  filter.site = self->site;
  filter.to = filter.to != 0 ? MIN(filter.to, self->now + 1) : self->now + 1;
  return or_no_items(
      self->error == NULL ? ws_journal_read_entries(self->journal, &filter, &self->error) : NULL);
}

GPtrArray *
ws_archive_read_controllers(WsArchive *self)
{
  return or_no_items(self->error == NULL
                         ? ws_journal_read_controllers(self->journal, self->site, &self->error)
                         : NULL);
}

GPtrArray *
ws_archive_read_series(WsArchive *self, guint address)
{
  return or_no_items(self->error == NULL
                         ? ws_journal_read_series(self->journal, self->site, address, &self->error)
                         : NULL);
}

GArray *
ws_archive_read_watched(WsArchive *self, guint address)
{
  GArray *periods = NULL;
  if (self->error == NULL)
    periods =
        ws_journal_read_watched(self->journal, self->site, address, 0, self->now, &self->error);
  return or_no_elements(periods, sizeof(WsPeriod));
}

GArray *
ws_archive_read_samples(WsArchive *self, const WsSeries *series, WsPeriod period, gboolean thinned)
{
  GArray *samples = NULL;
  if (self->error == NULL && thinned)
    samples =
        ws_journal_read_trend(self->journal, series, period.from, period.to,
                              (guint) ((period.to - period.from) / THINNED_STEP), &self->error);
  else if (self->error == NULL)
    samples = ws_journal_read_readings(self->journal, series, period.from, period.to, &self->error);
  return or_no_elements(samples, sizeof(WsSample));
}
