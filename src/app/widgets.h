/* Small things that most widgets of the window need, beside those that the panels have. */
#pragma once

#include <adwaita.h>

#include "app/panels/widgets.h"

/* The resource path of a template in ui/. */
#define WS_UI(name) "/org/watchstand/Watchstand/" name ".ui"

/* Plain text. A label with none, which may be NULL, is hidden. */
void ws_label_show_text(GtkLabel *label, const char *text);

/* Hides every child but the one with that widget name. Unlike the hidden pages of a GtkStack, they
 * are then hidden from screen readers too. */
void ws_box_show_only(GtkBox *box, const char *name);

void ws_list_box_remove_all(GtkListBox *list);

/* A row whose texts may come from a file or a device. `subtitle` may be NULL. */
AdwActionRow *ws_text_row_new(const char *title, const char *subtitle);

/* A list that is only read, and the frame in which a message dialog scrolls it. */
GtkListBox *ws_compact_list_new(const char *spoken_name);
GtkWidget *ws_list_frame_new(GtkListBox *list);

/* For a menu item: one line, in which no underscore makes a mnemonic. */
char *ws_escape_mnemonics(const char *text);

/* Hides what a GtkPasswordEntry holds, with no way to show it; or shows it. */
void ws_password_entry_set_masked(gpointer entry, gboolean masked);

/* The path of the file that a chooser's `response` accepts, or NULL. A file with no path gives its
 * URI, which fails in plain words. */
char *ws_chooser_dup_path(gpointer chooser, int response);

/* Where a file goes for an operator who is shown no chooser. */
char *ws_documents_dup_path(const char *name);

/* Lets typing search an open GtkDropDown, and names its search field. */
void ws_choice_search_on_typing(GtkWidget *choice, const char *spoken_name);
