#include "app/widgets.h"

#include "model/text.h"

void
ws_label_show_text(GtkLabel *label, const char *text)
{
  ws_label_update(GTK_WIDGET(label), text != NULL ? text : "");
  gtk_widget_set_visible(GTK_WIDGET(label), text != NULL && *text != '\0');
}

void
ws_box_show_only(GtkBox *box, const char *name)
{
  GtkWidget *child = gtk_widget_get_first_child(GTK_WIDGET(box));
  for (; child != NULL; child = gtk_widget_get_next_sibling(child))
    gtk_widget_set_visible(child, g_str_equal(gtk_widget_get_name(child), name));
}

void
ws_list_box_remove_all(GtkListBox *list)
{
  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(list, 0)) != NULL;)
    gtk_list_box_remove(list, GTK_WIDGET(row));
}

AdwActionRow *
ws_text_row_new(const char *title, const char *subtitle)
{
  AdwActionRow *row = g_object_new(ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "title-lines", 1,
                                   "subtitle-lines", 1, NULL);
  g_autofree char *safe_title = ws_text_printable(title);
  g_autofree char *safe_subtitle = ws_text_printable(subtitle != NULL ? subtitle : "");
  adw_preferences_row_set_title(ADW_PREFERENCES_ROW(row), safe_title);
  adw_action_row_set_subtitle(row, safe_subtitle);
  return row;
}

GtkListBox *
ws_compact_list_new(const char *spoken_name)
{
  GtkListBox *list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
  gtk_widget_set_css_classes(GTK_WIDGET(list), (const char *[]){ "boxed-list", "compact", NULL });
  ws_widget_set_spoken_name(GTK_WIDGET(list), spoken_name);
  return list;
}

GtkWidget *
ws_list_frame_new(GtkListBox *list)
{
  GtkWidget *row = gtk_widget_get_first_child(GTK_WIDGET(list));
  for (; row != NULL; row = gtk_widget_get_next_sibling(row))
    gtk_widget_set_focusable(row, FALSE);
  return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", list, "hscrollbar-policy",
                      GTK_POLICY_NEVER, "propagate-natural-height", TRUE, "max-content-height", 320,
                      "css-classes", (const char *[]){ "list-frame", NULL }, NULL);
}

char *
ws_escape_mnemonics(const char *text)
{
  g_autofree char *printable = ws_text_printable(text);
  GString *escaped = g_string_new(printable);
  g_string_replace(escaped, "_", "__", 0);
  return g_string_free(escaped, FALSE);
}

void
ws_password_entry_set_masked(gpointer entry, gboolean masked)
{
  GtkText *text = GTK_TEXT(gtk_editable_get_delegate(entry));
  gtk_text_set_visibility(text, !masked);
  gtk_text_set_extra_menu(text, NULL); /* it has Show Text */
  gtk_widget_action_set_enabled(GTK_WIDGET(text), "misc.toggle-visibility", FALSE);
}

char *
ws_chooser_dup_path(gpointer chooser, int response)
{
  g_autoptr(GFile) file =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser)) : NULL;
  if (file == NULL)
    return NULL;
  return g_file_peek_path(file) != NULL ? g_file_get_path(file) : g_file_get_uri(file);
}

void
ws_choice_search_on_typing(GtkWidget *choice, const char *spoken_name)
{
  GtkWidget *field = choice;
  while (field != NULL && !GTK_IS_SEARCH_ENTRY(field))
    field = ws_widget_walk(choice, field);
  if (field == NULL)
    return;
  ws_widget_set_spoken_name(field, spoken_name);
  gtk_search_entry_set_key_capture_widget(GTK_SEARCH_ENTRY(field),
                                          gtk_widget_get_ancestor(field, GTK_TYPE_POPOVER));
}

char *
ws_documents_dup_path(const char *name)
{
  const char *documents = g_get_user_special_dir(G_USER_DIRECTORY_DOCUMENTS);
  return g_build_filename(documents != NULL ? documents : g_get_home_dir(), name, NULL);
}
