#include "records/block.h"

#include <math.h>

enum {
  DIGIT_BITS = 7,
  MORE_DIGITS = 1 << DIGIT_BITS,
};

typedef enum {
  ABSENT,
  JOINED,
  AFTER_GAP,
} Presence;

typedef struct {
  gint64 presence[WS_BLOCK_MOST_TICKS];

  /* Only for the ticks at which the series is present. */
  gint64 mean[WS_BLOCK_MOST_TICKS];
  gint64 below[WS_BLOCK_MOST_TICKS];
  gint64 above[WS_BLOCK_MOST_TICKS];
} Columns;

typedef struct {
  const guint8 *at;
  const guint8 *end;
  gboolean failed;
} Reader;

GArray *
ws_tallies_new(void)
{
  return g_array_new(FALSE, FALSE, sizeof(WsTally));
}

static int
compare(gconstpointer a, gconstpointer b)
{
  const WsTally *x = a;
  const WsTally *y = b;
  if (x->series != y->series)
    return x->series < y->series ? -1 : 1;
  return (int) x->tick - (int) y->tick;
}

void
ws_tallies_merge(GArray *tallies)
{
  g_array_sort(tallies, compare);
  WsTally *all = &g_array_index(tallies, WsTally, 0);
  guint kept = 0;
  for (guint first = 0, next = 0; first < tallies->len; first = next) {
    WsTally merged = all[first];
    double sum = 0;
    for (; next < tallies->len && compare(&all[next], &merged) == 0; next++) {
      merged.low = MIN(merged.low, all[next].low);
      merged.high = MAX(merged.high, all[next].high);
      merged.after_gap = merged.after_gap || all[next].after_gap;
      sum += (double) all[next].mean;
    }
    gint64 mean = llround(sum / (next - first));
    merged.mean = CLAMP(mean, merged.low, merged.high);
    all[kept++] = merged;
  }
  g_array_set_size(tallies, kept);
}

static void
put_number(GByteArray *bytes, guint64 number)
{
  do {
    guint8 digit = (guint8) (number % MORE_DIGITS | (number >= MORE_DIGITS ? MORE_DIGITS : 0));
    g_byte_array_append(bytes, &digit, 1);
    number >>= DIGIT_BITS;
  } while (number > 0);
}

static void
put_column(GByteArray *bytes, const gint64 *values, guint count)
{
  gint64 previous = 0;
  for (guint i = 0; i < count; previous = values[i++]) {
    gint64 step = values[i] - previous;
    put_number(bytes, (guint64) (step >= 0 ? 2 * step : -2 * step - 1));
    if (step != 0)
      continue;
    guint first = i;
    while (i + 1 < count && values[i + 1] == previous)
      i++;
    put_number(bytes, i - first);
  }
}

/* Returns how many of the tallies are of the first one's series. */
static guint
put_series(GByteArray *bytes, const WsTally *tallies, guint most, const gint64 *ticks,
           guint n_ticks)
{
  Columns columns;
  guint count = 0;
  for (guint i = 0; i < n_ticks; i++) {
    const WsTally *tally = &tallies[count];
    columns.presence[i] = ABSENT;
    if (count == most || tally->series != tallies->series || tally->tick != ticks[i])
      continue;
    columns.presence[i] = tally->after_gap ? AFTER_GAP : JOINED;
    columns.mean[count] = tally->mean;
    columns.below[count] = tally->mean - tally->low;
    columns.above[count++] = tally->high - tally->mean;
  }
  put_column(bytes, columns.presence, n_ticks);
  put_column(bytes, columns.mean, count);
  put_column(bytes, columns.below, count);
  put_column(bytes, columns.above, count);
  return count;
}

GByteArray *
ws_block_pack(const GArray *tallies)
{
  gboolean used[WS_BLOCK_MOST_TICKS] = { FALSE };
  for (guint i = 0; i < tallies->len; i++)
    used[g_array_index(tallies, WsTally, i).tick] = TRUE;
  gint64 ticks[WS_BLOCK_MOST_TICKS];
  guint n_ticks = 0;
  for (guint tick = 0; tick < WS_BLOCK_MOST_TICKS; tick++) {
    if (used[tick])
      ticks[n_ticks++] = tick;
  }

  GByteArray *bytes = g_byte_array_new();
  put_number(bytes, n_ticks);
  put_column(bytes, ticks, n_ticks);
  g_autoptr(GByteArray) columns = g_byte_array_new();
  gint64 previous = 0;
  for (guint i = 0; i < tallies->len;) {
    const WsTally *first = &g_array_index(tallies, WsTally, i);
    g_byte_array_set_size(columns, 0);
    i += put_series(columns, first, tallies->len - i, ticks, n_ticks);
    put_number(bytes, (guint64) (first->series - previous));
    put_number(bytes, columns->len);
    g_byte_array_append(bytes, columns->data, columns->len);
    previous = first->series;
  }
  return bytes;
}

/* 0 once the reader has failed. */
static gint64
take_number(Reader *reader, gint64 largest)
{
  guint64 number = 0;
  for (guint shift = 0; !reader->failed && reader->at < reader->end && shift < 63;
       shift += DIGIT_BITS) {
    guint8 digit = *reader->at++;
    number |= (guint64) (digit % MORE_DIGITS) << shift;
    if (digit < MORE_DIGITS && number <= (guint64) largest)
      return (gint64) number;
    reader->failed = digit < MORE_DIGITS;
  }
  reader->failed = TRUE;
  return 0;
}

/* Fills `values` with numbers from `least` to `most`, even if the reader fails. */
static void
take_column(Reader *reader, gint64 *values, guint count, gint64 least, gint64 most)
{
  gint64 value = 0;
  for (guint i = 0; i < count;) {
    gint64 code = take_number(reader, 4 * WS_BLOCK_LARGEST_VALUE);
    value += code % 2 == 0 ? code / 2 : -(code + 1) / 2;
    reader->failed = reader->failed || value < least || value > most;
    value = CLAMP(value, least, most);
    for (gint64 times = code == 0 ? take_number(reader, count - i - 1) : 0; times >= 0; times--)
      values[i++] = value;
  }
}

static gboolean
take_series(Reader reader, gint64 series, const gint64 *ticks, guint n_ticks, GArray *tallies)
{
  Columns columns;
  guint count = 0;
  take_column(&reader, columns.presence, n_ticks, ABSENT, AFTER_GAP);
  for (guint i = 0; i < n_ticks; i++)
    count += columns.presence[i] != ABSENT;
  take_column(&reader, columns.mean, count, -WS_BLOCK_LARGEST_VALUE, WS_BLOCK_LARGEST_VALUE);
  take_column(&reader, columns.below, count, 0, 2 * WS_BLOCK_LARGEST_VALUE);
  take_column(&reader, columns.above, count, 0, 2 * WS_BLOCK_LARGEST_VALUE);

  for (guint i = 0, taken = 0; taken < count; i++) {
    if (columns.presence[i] == ABSENT)
      continue;
    gint64 mean = columns.mean[taken];
    WsTally tally = { series,
                      (guint) ticks[i],
                      columns.presence[i] == AFTER_GAP,
                      mean - columns.below[taken],
                      mean,
                      mean + columns.above[taken] };
    if (tally.low < -WS_BLOCK_LARGEST_VALUE || tally.high > WS_BLOCK_LARGEST_VALUE)
      return FALSE;
    g_array_append_val(tallies, tally);
    taken++;
  }
  return !reader.failed && reader.at == reader.end;
}

gboolean
ws_block_unpack(const guint8 *bytes, gsize length, gint64 series, GArray *tallies)
{
  if (length == 0)
    return FALSE;
  Reader reader = { bytes, bytes + length };
  guint before = tallies->len;
  gint64 ticks[WS_BLOCK_MOST_TICKS];
  guint n_ticks = (guint) take_number(&reader, WS_BLOCK_MOST_TICKS);
  take_column(&reader, ticks, n_ticks, 0, WS_BLOCK_MOST_TICKS - 1);
  for (guint i = 1; i < n_ticks; i++)
    reader.failed = reader.failed || ticks[i] <= ticks[i - 1];

  for (gint64 id = 0; !reader.failed && reader.at < reader.end;) {
    gint64 step = take_number(&reader, G_MAXINT32);
    gint64 size = take_number(&reader, G_MAXINT32);
    id += step;
    reader.failed = reader.failed || step == 0 || size > reader.end - reader.at;
    if (reader.failed)
      break;
    if (series == 0 || series == id)
      reader.failed =
          !take_series((Reader){ reader.at, reader.at + size }, id, ticks, n_ticks, tallies);
    reader.at += size;
  }
  if (reader.failed)
    g_array_set_size(tallies, before);
  return !reader.failed;
}
