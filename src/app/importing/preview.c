#include "app/importing/preview.h"

#include <glib/gi18n.h>

#include "app/dialogs/message.h"
#include "app/widgets.h"
#include "model/text.h"

enum {
  MAX_ROWS = 100, /* of up to 10,000: each is a handful of widgets */
  WIDTH = 460,
  PROBLEM_CHARACTERS = 38,
  REMARK_CHARACTERS = 60,
  SPACING = 10,
};

typedef GtkWidget *(*RowMaker)(gconstpointer item);

/* A scrolled window allows for the height that a label has at its natural width. */
static GtkWidget *
new_paragraph(const char *text, int characters)
{
  g_autofree char *printable = ws_text_printable(text);
  return g_object_new(GTK_TYPE_LABEL, "label", printable, "xalign", 0.0, "hexpand", TRUE, "wrap",
                      TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", characters, NULL);
}

static GtkWidget *
new_site_row(gconstpointer item)
{
  const WsSite *site = item;
  AdwActionRow *row = ws_text_row_new(site->name, site->description);
  g_autofree char *phone = ws_text_printable(site->phone);
  GtkWidget *label = ws_label_new(phone, "dim-label");
  g_object_set(label, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 24, NULL);
  adw_action_row_add_suffix(row, label);
  return GTK_WIDGET(row);
}

static GtkWidget *
new_problem_row(gconstpointer item)
{
  const WsImportProblem *problem = item;
  g_autofree char *title = g_strdup_printf(_("Row %u"), problem->row);
  GtkWidget *number = ws_label_new(title, "heading");
  g_object_set(number, "width-chars", (int) strlen("Row 1000"), "valign", GTK_ALIGN_START, NULL);
  GtkBox *box = g_object_new(GTK_TYPE_BOX, "margin-start", SPACING, "margin-end", SPACING,
                             "margin-top", SPACING, "margin-bottom", SPACING, NULL);
  gtk_box_append(box, number);
  gtk_box_append(box, new_paragraph(problem->message, PROBLEM_CHARACTERS));
  return g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, "activatable", FALSE, NULL);
}

static GtkWidget *
new_list(const char *name, const GPtrArray *items, RowMaker new_row)
{
  GtkListBox *list = ws_compact_list_new(name);
  for (guint i = 0; i < MIN(items->len, MAX_ROWS); i++)
    gtk_list_box_append(list, new_row(items->pdata[i]));
  if (items->len > MAX_ROWS) {
    guint rest = items->len - MAX_ROWS;
    g_autofree char *more = g_strdup_printf(ngettext("And %u more", "And %u more", rest), rest);
    gtk_list_box_append(list, GTK_WIDGET(ws_text_row_new(more, NULL)));
  }
  GtkWidget *frame = ws_list_frame_new(list);
  gtk_widget_set_size_request(frame, WIDTH, -1);
  return frame;
}

static AdwMessageDialog *
new_refusal(gpointer parent, const WsImport *import, const char *name)
{
  guint count = import->problems->len;
  g_autofree char *body = g_strdup_printf(
      ngettext("“%s” has %u row that cannot be used. Correct it, save, and import again.",
               "“%s” has %u rows that cannot be used. Correct them, save, and import again.",
               count),
      name, count);
  AdwMessageDialog *dialog = ws_message_new(parent, _("Nothing was imported"), body, _("_Close"));
  adw_message_dialog_set_extra_child(dialog,
                                     new_list(_("Problems"), import->problems, new_problem_row));
  return dialog;
}

static GtkWidget *
new_findings(const WsImport *import)
{
  GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, SPACING));
  gtk_box_append(box, new_list(_("Sites found"), import->sites, new_site_row));
  for (guint i = 0; i < import->remarks->len; i++) {
    GtkBox *remark = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, SPACING));
    gtk_box_append(remark, g_object_new(GTK_TYPE_IMAGE, "icon-name", "ws-info-symbolic",
                                        "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL));
    gtk_box_append(remark, new_paragraph(import->remarks->pdata[i], REMARK_CHARACTERS));
    gtk_widget_add_css_class(GTK_WIDGET(remark), "caption");
    gtk_box_append(box, GTK_WIDGET(remark));
  }
  return GTK_WIDGET(box);
}

static AdwMessageDialog *
new_offer(gpointer parent, const WsImport *import, const char *name)
{
  guint count = import->sites->len;
  g_autofree char *heading =
      g_strdup_printf(ngettext("Import %u site?", "Import %u sites?", count), count);
  g_autofree char *body = g_strdup_printf(_("This is what “%s” adds to the site list."), name);
  AdwMessageDialog *dialog = ws_message_new(parent, heading, body, _("_Cancel"));
  ws_message_add(dialog, "import", _("_Import"), ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response(dialog, "import");
  adw_message_dialog_set_extra_child(dialog, new_findings(import));
  return dialog;
}

AdwMessageDialog *
ws_import_preview_new(gpointer parent, const WsImport *import, const char *path)
{
  g_autofree char *name = g_filename_display_basename(path);
  return import->problems->len > 0 ? new_refusal(parent, import, name)
                                   : new_offer(parent, import, name);
}
