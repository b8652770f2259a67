#include "app/lines/frame-view.h"

#include <glib/gi18n.h>

#include "app/lines/frame.h"
#include "app/widgets.h"

enum {
  NONE = -1,
  ROWS_PER_NOTCH = 3,
  MOST_HEX_SHOWN = 3 * 64, /* more than a row has room for */
};

typedef enum {
  COLUMN_TIME,
  COLUMN_LINE,
  COLUMN_DIRECTION,
  COLUMN_FLAG,
  COLUMN_MEANING,
  COLUMN_HEX,
  N_COLUMNS,
} Column;

static const struct {
  const char *title;
  int width; /* in characters; 0 for the rest of the row */
  const char *style;
} columns[N_COLUMNS] = {
  { N_("Time"), 12, "time" }, { N_("Line"), 16, "line" },       { N_("Direction"), 9, "direction" },
  { N_("Note"), 9, "flag" },  { N_("Meaning"), 26, "meaning" }, { N_("Bytes"), 0, "hex" },
};

struct _WsFrameView {
  GtkBox parent_instance;
  GPtrArray *frames;
  int selected;
  int page; /* how many rows fit */
  gboolean adjusting;
  guint fitting;

  GtkBox *heading_box;
  GtkWidget *table;
  GtkBox *row_box;
  GtkWidget *empty_label;
  GtkAdjustment *position; /* in rows */
  GtkLabel *detail_label;
};

G_DEFINE_FINAL_TYPE(WsFrameView, ws_frame_view, GTK_TYPE_BOX)

static guint moved_signal;

static GtkWidget *
new_row(void)
{
  GtkWidget *row = ws_box_new(GTK_ORIENTATION_HORIZONTAL, "frame-row");
  for (Column i = 0; i < N_COLUMNS; i++) {
    GtkWidget *cell = ws_label_new(_(columns[i].title), columns[i].style);
    g_object_set(cell, "width-chars", columns[i].width, "max-width-chars", columns[i].width,
                 "hexpand", columns[i].width == 0, "single-line-mode", TRUE, "ellipsize",
                 i == COLUMN_LINE ? PANGO_ELLIPSIZE_START : PANGO_ELLIPSIZE_END, NULL);
    gtk_box_append(GTK_BOX(row), cell);
  }
  return row;
}

static const char *
name_direction(const WsFrame *frame)
{
  if (frame->direction == '>')
    return _("Sent");
  return frame->direction == '<' ? _("Received") : "";
}

static void
fill_row(GtkWidget *row, const WsFrame *frame)
{
  g_autofree char *time = ws_frame_dup_time(frame);
  g_autofree char *hex = g_strndup(frame->hex, MOST_HEX_SHOWN);
  const char *texts[N_COLUMNS] = { time,        frame->line,    name_direction(frame),
                                   frame->flag, frame->meaning, hex };
  GtkWidget *cell = gtk_widget_get_first_child(row);
  for (Column i = 0; i < N_COLUMNS; i++, cell = gtk_widget_get_next_sibling(cell))
    ws_label_update(cell, texts[i]);
  ws_widget_set_class(row, "faulty", frame->faulty);
}

static int
count_frames(const WsFrameView *self)
{
  return self->frames != NULL ? (int) self->frames->len : 0;
}

static int
get_first(const WsFrameView *self)
{
  return (int) (gtk_adjustment_get_value(self->position) + 0.5);
}

static void
fill_rows(WsFrameView *self)
{
  int first = get_first(self);
  int end = MIN(first + self->page, count_frames(self));
  GtkWidget *row = gtk_widget_get_first_child(GTK_WIDGET(self->row_box));
  for (int i = first; i < end; i++, row = gtk_widget_get_next_sibling(row)) {
    if (row == NULL) {
      row = new_row();
      gtk_box_append(self->row_box, row);
    }
    fill_row(row, self->frames->pdata[i]);
    ws_widget_set_class(row, "selected", i == self->selected);
    gtk_widget_show(row);
  }
  for (; row != NULL; row = gtk_widget_get_next_sibling(row))
    gtk_widget_hide(row);
  gtk_widget_set_visible(self->empty_label, count_frames(self) == 0);
}

static void
go_to(WsFrameView *self, int first)
{
  if (self->selected != NONE)
    first = CLAMP(first, self->selected - self->page + 1, self->selected);
  self->adjusting = TRUE;
  gtk_adjustment_configure(self->position, first, 0, MAX(count_frames(self), self->page), 1,
                           self->page, self->page);
  self->adjusting = FALSE;
  fill_rows(self);
}

static void
on_scrolled(WsFrameView *self)
{
  if (self->adjusting)
    return;
  fill_rows(self);
  g_signal_emit(self, moved_signal, 0);
}

gboolean
ws_frame_view_is_held(WsFrameView *self)
{
  return self->selected != NONE || get_first(self) + self->page < count_frames(self);
}

void
ws_frame_view_show_newest(WsFrameView *self, GPtrArray *frames)
{
  g_ptr_array_ref(frames);
  g_clear_pointer(&self->frames, g_ptr_array_unref);
  self->frames = frames;
  self->selected = NONE;
  ws_label_show_text(self->detail_label, NULL);
  go_to(self, count_frames(self));
}

/* NONE lets go of the list. */
static void
select_frame(WsFrameView *self, int index)
{
  g_autoptr(GString) detail = g_string_new(NULL);
  if (index != NONE)
    ws_frame_append_text(self->frames->pdata[index], detail);
  self->selected = index;
  ws_label_show_text(self->detail_label, index != NONE ? detail->str : NULL);
  go_to(self, index != NONE ? get_first(self) : count_frames(self));
  g_signal_emit(self, moved_signal, 0);
}

static int
measure_row(WsFrameView *self)
{
  int height = 0;
  gtk_widget_measure(gtk_widget_get_first_child(GTK_WIDGET(self->heading_box)),
                     GTK_ORIENTATION_VERTICAL, -1, &height, NULL, NULL, NULL);
  return MAX(height, 1);
}

static void
fit_rows(gpointer data)
{
  WsFrameView *self = data;
  int first = ws_frame_view_is_held(self) ? get_first(self) : count_frames(self);
  self->fitting = 0;
  self->page = MAX(gtk_widget_get_height(self->table) / measure_row(self), 1);
  go_to(self, first);
}

/* Widgets must not be added while they are being laid out. */
static void
on_resized(WsFrameView *self)
{
  if (self->fitting == 0)
    self->fitting = g_idle_add_once(fit_rows, self);
}

static gboolean
on_wheel(WsFrameView *self, double across, double down, GtkEventControllerScroll *wheel)
{
  gboolean notched = gtk_event_controller_scroll_get_unit(wheel) == GDK_SCROLL_UNIT_WHEEL;
  double rows = notched ? down * ROWS_PER_NOTCH : down / measure_row(self);
  gtk_adjustment_set_value(self->position, gtk_adjustment_get_value(self->position) + rows);
  return GDK_EVENT_STOP;
}

static void
on_pressed(WsFrameView *self, int presses, double x, double y)
{
  int row = (int) y / measure_row(self);
  int index = get_first(self) + row;
  gtk_widget_grab_focus(self->table);
  if (row < self->page && index < count_frames(self))
    select_frame(self, index != self->selected ? index : NONE);
}

static gboolean
move_selection(WsFrameView *self, int rows)
{
  int from = self->selected != NONE ? self->selected
                                    : MIN(get_first(self) + self->page, count_frames(self));
  if (count_frames(self) > 0)
    select_frame(self, CLAMP(from + rows, 0, count_frames(self) - 1));
  return GDK_EVENT_STOP;
}

static gboolean
on_key(WsFrameView *self, guint key)
{
  switch (key) {
  case GDK_KEY_Up:
    return move_selection(self, -1);
  case GDK_KEY_Down:
    return move_selection(self, 1);
  case GDK_KEY_Page_Up:
    return move_selection(self, -self->page);
  case GDK_KEY_Page_Down:
    return move_selection(self, self->page);
  case GDK_KEY_Home:
    return move_selection(self, -count_frames(self));
  case GDK_KEY_End:
    select_frame(self, NONE);
    return GDK_EVENT_STOP;
  default:
    return GDK_EVENT_PROPAGATE;
  }
}

static void
dispose(GObject *object)
{
  WsFrameView *self = WS_FRAME_VIEW(object);
  g_clear_handle_id(&self->fitting, g_source_remove);
  g_clear_pointer(&self->frames, g_ptr_array_unref);
  G_OBJECT_CLASS(ws_frame_view_parent_class)->dispose(object);
}

static void
ws_frame_view_class_init(WsFrameViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  moved_signal = g_signal_new("moved", WS_TYPE_FRAME_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                              G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("lines/frame-view"));
  gtk_widget_class_bind_template_child(widget_class, WsFrameView, heading_box);
  gtk_widget_class_bind_template_child(widget_class, WsFrameView, table);
  gtk_widget_class_bind_template_child(widget_class, WsFrameView, row_box);
  gtk_widget_class_bind_template_child(widget_class, WsFrameView, empty_label);
  gtk_widget_class_bind_template_child(widget_class, WsFrameView, position);
  gtk_widget_class_bind_template_child(widget_class, WsFrameView, detail_label);
  gtk_widget_class_bind_template_callback(widget_class, on_scrolled);
  gtk_widget_class_bind_template_callback(widget_class, on_resized);
  gtk_widget_class_bind_template_callback(widget_class, on_wheel);
  gtk_widget_class_bind_template_callback(widget_class, on_pressed);
  gtk_widget_class_bind_template_callback(widget_class, on_key);
}

static void
ws_frame_view_init(WsFrameView *self)
{
  self->selected = NONE;
  self->page = 1;
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_box_append(self->heading_box, new_row());
}
