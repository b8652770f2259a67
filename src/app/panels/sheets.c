#include "app/panels/sheets.h"

#include <glib/gi18n.h>

#include "app/panels/value.h"
#include "app/panels/widgets.h"

#define PHASE_COLUMNS 4

typedef void (*BuildFunc)(WsSheets *self, const WsReading *reading);

struct _WsSheets {
  GtkBox parent_instance;
  BuildFunc build;
  char *shape;       /* what the sheets were built for; they are rebuilt only when it changes */
  GPtrArray *badges; /* labels that say "Last known" */
};

G_DEFINE_FINAL_TYPE(WsSheets, ws_sheets, GTK_TYPE_BOX)

typedef struct {
  const char *caption;
  const char *point;
  guint digits; /* 0 for words */
} Row;

typedef struct {
  const char *caption;
  const char *suffix;
} Phase;

/* Lists of rows end with an empty one. A phase column with no suffix is left empty. */
static const Phase three_voltages[PHASE_COLUMNS] = {
  { "A–B", "ab" }, { "B–C", "bc" }, { "C–A", "ca" }, { N_("Average"), "average" }
};
static const Phase one_voltages[PHASE_COLUMNS] = { { "A–N", "an" },
                                                   { "B–N", "bn" },
                                                   { "A–B", "ab" } };
static const Phase three_currents[PHASE_COLUMNS] = {
  { "A", "a" }, { "B", "b" }, { "C", "c" }, { N_("Average"), "average" }
};
static const Phase one_currents[PHASE_COLUMNS] = { { "A", "a" },
                                                   { "B", "b" },
                                                   { N_("Average"), "average" } };

static const Row engine_rows[] = {
  { N_("Speed"), "engine.speed", 6 },
  { N_("Oil pressure"), "engine.oil-pressure", 6 },
  { N_("Temperature"), "engine.temperature", 6 },
  { N_("Battery"), "battery.voltage", 6 },
  { N_("Run time"), "engine.hours", 6 },
  { NULL },
};

static const Row mec20_signals[] = {
  { N_("Remote start"), "remote-start" },
  { N_("Horn"), "horn" },
  { N_("Callout required"), "callout.required" },
  { N_("Software"), "version.software" },
  { NULL },
};

static const Row source_rows[] = {
  { N_("Status"), "status" },
  { N_("Available"), "available" },
  { N_("Start output"), "start" },
  { N_("Pre-transfer output"), "pretransfer" },
  { N_("Transfer output"), "transfer" },
  { NULL },
};

static const Row tsc800_rows[] = {
  { N_("Day"), "clock.day" },
  { N_("Time"), "clock.time", 8 },
  { N_("Prime source"), "prime-source" },
  { N_("Callout required"), "callout.required" },
  { N_("Software"), "version.software" },
  { NULL },
};

static gboolean
is_one_phase(const WsReading *reading)
{
  const WsPoint *phases = ws_reading_find(reading, "phases");
  return phases != NULL && phases->quality != WS_QUALITY_INVALID && phases->number == 1;
}

static const char *
join_name(const char *prefix, const char *suffix)
{
  g_autofree char *name = g_strconcat(prefix, ".", suffix, NULL);
  return g_intern_string(name);
}

static GtkWidget *
add_sheet(WsSheets *self, GtkWidget *parent, const char *title, GtkWidget *content)
{
  GtkWidget *header = ws_box_new(GTK_ORIENTATION_HORIZONTAL, "sheet-header");
  GtkWidget *badge = ws_label_new(_("Last known"), "legend");
  gtk_widget_set_hexpand(badge, TRUE);
  gtk_widget_set_halign(badge, GTK_ALIGN_END);
  gtk_box_append(GTK_BOX(header), ws_label_new(title, "sheet-title"));
  gtk_box_append(GTK_BOX(header), badge);
  g_ptr_array_add(self->badges, badge);

  GtkWidget *sheet = ws_box_new(GTK_ORIENTATION_VERTICAL, "sheet");
  gtk_box_append(GTK_BOX(sheet), header);
  gtk_box_append(GTK_BOX(sheet), content);
  gtk_box_append(GTK_BOX(parent), sheet);
  return content;
}

static GtkGrid *
add_table(WsSheets *self, GtkWidget *parent, const char *title)
{
  return GTK_GRID(add_sheet(self, parent, title, gtk_grid_new()));
}

static GtkWidget *
add_pair_of_sheets(WsSheets *self)
{
  GtkWidget *pair = ws_box_new(GTK_ORIENTATION_HORIZONTAL, "sheet-pair");
  gtk_box_append(GTK_BOX(self), pair);
  return pair;
}

static GtkWidget *
new_caption(const char *text)
{
  GtkWidget *label = ws_label_new(text, "row-caption");
  gtk_widget_set_valign(label, GTK_ALIGN_CENTER);
  return label;
}

static void
attach_caption(GtkGrid *grid, int row, const char *text)
{
  gtk_grid_attach(grid, new_caption(text), 0, row, 1, 1);
}

static void
attach_column_title(GtkGrid *grid, int column, int row, const char *text)
{
  GtkWidget *label = ws_label_new(text, "column-title");
  gtk_label_set_xalign(GTK_LABEL(label), 1);
  gtk_widget_set_valign(label, GTK_ALIGN_END);
  gtk_grid_attach(grid, label, column, row, 1, 1);
}

static void
attach_phase_titles(GtkGrid *grid, int row, const Phase *phases, int count)
{
  for (int i = 0; i < count && phases[i].suffix != NULL; i++)
    attach_column_title(grid, i + 1, row, _(phases[i].caption));
}

static void
attach_figure(GtkGrid *grid, int column, int row, const char *point, const char *name)
{
  gtk_grid_attach(grid, ws_value_new_figure(point, name, 5, 1), column, row, 1, 1);
}

static void
attach_phases(GtkGrid *grid, int row, const char *caption, const char *prefix, const Phase *phases,
              int count)
{
  attach_caption(grid, row, caption);
  for (int i = 0; i < count && phases[i].suffix != NULL; i++)
    attach_figure(grid, i + 1, row, join_name(prefix, phases[i].suffix), caption);
}

static void
attach_rows(GtkGrid *grid, const Row *rows, int unit_width)
{
  for (int i = 0; rows[i].caption != NULL; i++) {
    const char *caption = _(rows[i].caption);
    attach_caption(grid, i, caption);
    GtkWidget *value = rows[i].digits > 0
                           ? ws_value_new_figure(rows[i].point, caption, rows[i].digits, unit_width)
                           : ws_value_new_words(rows[i].point, caption, 1);
    gtk_grid_attach(grid, value, 1, i, 1, 1);
  }
}

static GtkWidget *
new_captioned(const char *caption, GtkWidget *value)
{
  GtkWidget *box = ws_box_new(GTK_ORIENTATION_HORIZONTAL, "captioned");
  gtk_box_append(GTK_BOX(box), new_caption(caption));
  gtk_box_append(GTK_BOX(box), value);
  return box;
}

static void
build_mec20(WsSheets *self, const WsReading *reading)
{
  const Phase *voltages = is_one_phase(reading) ? one_voltages : three_voltages;
  const Phase *currents = is_one_phase(reading) ? one_currents : three_currents;
  GtkWidget *pair = add_pair_of_sheets(self);
  GtkGrid *generator = add_table(self, pair, _("Generator"));
  attach_phase_titles(generator, 0, voltages, PHASE_COLUMNS);
  attach_phases(generator, 1, _("Voltage"), "generator.voltage", voltages, PHASE_COLUMNS);
  attach_phase_titles(generator, 2, currents, PHASE_COLUMNS);
  attach_phases(generator, 3, _("Current"), "generator.current", currents, PHASE_COLUMNS);
  attach_caption(generator, 4, _("Frequency"));
  attach_figure(generator, 1, 4, "generator.frequency", _("Frequency"));
  gtk_grid_set_row_homogeneous(generator, TRUE);
  gtk_widget_set_vexpand(GTK_WIDGET(generator), TRUE);
  attach_rows(add_table(self, pair, _("Engine")), engine_rows, 3);

  GtkWidget *signals = ws_box_new(GTK_ORIENTATION_HORIZONTAL, "signals");
  for (const Row *row = mec20_signals; row->caption != NULL; row++) {
    GtkWidget *value = ws_value_new_words(row->point, _(row->caption), 0);
    gtk_box_append(GTK_BOX(signals), new_captioned(_(row->caption), value));
  }
  gtk_box_append(GTK_BOX(self), signals);
}

static void
fill_supply_table(GtkGrid *grid, const WsReading *reading, gboolean dual_prime)
{
  static const char *const voltage_prefixes[] = { "source1.voltage", "source2.voltage" };
  static const char *const frequencies[] = { "source1.frequency", "source2.frequency" };
  const Phase *voltages = is_one_phase(reading) ? one_voltages : three_voltages;
  attach_phase_titles(grid, 0, voltages, 3);
  attach_column_title(grid, 4, 0, _("Frequency"));
  for (int i = 0; i < 2; i++) {
    attach_phases(grid, i + 1, ws_source_label(i + 1, dual_prime), voltage_prefixes[i], voltages,
                  3);
    attach_figure(grid, 4, i + 1, frequencies[i], _("Frequency"));
  }
  attach_caption(grid, 3, _("Load"));
  attach_figure(grid, is_one_phase(reading) ? 3 : 1, 3, "load.voltage.ab", _("Load"));
  attach_figure(grid, 4, 3, "load.frequency", _("Frequency"));
}

static void
fill_source_table(GtkGrid *grid, gboolean dual_prime)
{
  static const char *const prefixes[] = { "source1", "source2" };
  for (int source = 0; source < 2; source++)
    attach_column_title(grid, source + 1, 0, ws_source_label(source + 1, dual_prime));
  for (int i = 0; source_rows[i].caption != NULL; i++) {
    const char *caption = _(source_rows[i].caption);
    attach_caption(grid, i + 1, caption);
    for (int source = 0; source < 2; source++) {
      const char *point = join_name(prefixes[source], source_rows[i].point);
      gtk_grid_attach(grid, ws_value_new_words(point, caption, 1), source + 1, i + 1, 1, 1);
    }
  }
  gtk_widget_add_css_class(GTK_WIDGET(grid), "words");
}

static void
build_tsc800(WsSheets *self, const WsReading *reading)
{
  gboolean dual_prime = ws_reading_get_flag(reading, "dual-prime");
  fill_supply_table(add_table(self, GTK_WIDGET(self), _("Measurements")), reading, dual_prime);
  GtkWidget *pair = add_pair_of_sheets(self);
  fill_source_table(add_table(self, pair, _("Sources")), dual_prime);
  attach_rows(add_table(self, pair, _("Controller")), tsc800_rows, 0);
}

static void
build_plain(WsSheets *self, const WsReading *reading)
{
  if (reading == NULL || reading->points->len == 0)
    return;
  GtkWidget *columns = add_sheet(self, GTK_WIDGET(self), _("Values"), ws_columns_new(3, "points"));
  for (guint i = 0; i < reading->points->len; i++) {
    const WsPoint *point = &g_array_index(reading->points, WsPoint, i);
    const char *label = point->label != NULL ? point->label : point->name;
    GtkWidget *value = point->kind == WS_POINT_NUMBER
                           ? ws_value_new_figure(point->name, label, 11, 4)
                           : ws_value_new_words(point->name, label, 1);
    gtk_flow_box_append(GTK_FLOW_BOX(columns), new_captioned(label, value));
  }
}

static char *
describe_shape(WsSheets *self, const WsReading *reading)
{
  if (self->build != build_plain)
    return g_strdup_printf("%d %d", is_one_phase(reading),
                           ws_reading_get_flag(reading, "dual-prime"));
  GString *names = g_string_new(NULL);
  for (guint i = 0; reading != NULL && i < reading->points->len; i++)
    g_string_append_printf(names, "%s ", g_array_index(reading->points, WsPoint, i).name);
  return g_string_free(names, FALSE);
}

static void
finalize(GObject *object)
{
  WsSheets *self = WS_SHEETS(object);
  g_free(self->shape);
  g_ptr_array_unref(self->badges);
  G_OBJECT_CLASS(ws_sheets_parent_class)->finalize(object);
}

static void
ws_sheets_class_init(WsSheetsClass *klass)
{
  G_OBJECT_CLASS(klass)->finalize = finalize;
  gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(klass), "valuesheets");
  gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_GROUP);
}

static void
ws_sheets_init(WsSheets *self)
{
  self->badges = g_ptr_array_new();
  gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
  gtk_widget_set_vexpand(GTK_WIDGET(self), FALSE);
  ws_widget_set_spoken_name(GTK_WIDGET(self), _("Values"));
}

GtkWidget *
ws_sheets_new(const char *type)
{
  WsSheets *self = g_object_new(WS_TYPE_SHEETS, NULL);
  if (g_strcmp0(type, "mec20") == 0)
    self->build = build_mec20;
  else if (g_strcmp0(type, "tsc800") == 0)
    self->build = build_tsc800;
  else
    self->build = build_plain;
  return GTK_WIDGET(self);
}

void
ws_sheets_update(WsSheets *self, const WsReading *reading)
{
  g_autofree char *shape = describe_shape(self, reading);
  if (g_strcmp0(shape, self->shape) != 0) {
    g_free(self->shape);
    self->shape = g_steal_pointer(&shape);
    g_ptr_array_set_size(self->badges, 0);
    ws_widget_remove_children(GTK_WIDGET(self));
    self->build(self, reading);
  }

  gboolean last_known = reading != NULL && !ws_reading_is_live(reading) && reading->read_at != 0;
  for (guint i = 0; i < self->badges->len; i++)
    gtk_widget_set_visible(self->badges->pdata[i], last_known);
  ws_value_update_all(GTK_WIDGET(self), reading);
}
