#include "app/help/shortcuts.h"

#include <glib/gi18n.h>

typedef struct {
  const char *title;
  const char *keys;
} Shortcut;

typedef struct {
  const char *title;
  Shortcut shortcuts[6];
} Group;

/* The keys that no menu shows. Each list ends with an empty row. */
static const Group other_groups[] = {
  { N_("Front Panel"),
    { { N_("Go to the next key"), "Tab" }, { N_("Press the key"), "space Return" } } },
  { N_("Alarm List"),
    { { N_("Acknowledge"), "<Control>k" },
      { N_("Acknowledge with a note"), "<Control>j" },
      { N_("Acknowledge all"), "<Control><Shift>k" },
      { N_("Shelve"), "<Control>h" },
      { N_("Unshelve"), "<Control>u" } } },
  { N_("Trend Chart"),
    { { N_("Move the cursor"), "Left Right" },
      { N_("Go to an alarm"), "<Control>Left <Control>Right" },
      { N_("Go earlier or later"), "<Shift>Left <Shift>Right" },
      { N_("Zoom"), "plus minus" },
      { N_("Follow the present"), "End" } } },
  { N_("Guide and Preview"),
    { { N_("Search the guide"), "<Control>f" },
      { N_("Go back in the guide"), "<Alt>Left" },
      { N_("Zoom the preview"), "<Control>plus <Control>minus" } } },
};

/* GTK 4.8 can fill this window only from a UI definition. */
static void
append_property(GString *ui, const char *name, const char *value)
{
  g_autofree char *line = g_markup_printf_escaped("<property name='%s'>%s</property>", name, value);
  g_string_append(ui, line);
}

static void
append_shortcut(GString *ui, const char *title, const char *keys)
{
  g_string_append(ui, "<child><object class='GtkShortcutsShortcut'>");
  append_property(ui, "title", title);
  append_property(ui, "accelerator", keys);
  g_string_append(ui, "</object></child>");
}

static void
append_group(GString *ui, const char *title, const GString *shortcuts)
{
  if (shortcuts->len == 0)
    return;
  g_string_append(ui, "<child><object class='GtkShortcutsGroup'>");
  append_property(ui, "title", title);
  g_string_append_printf(ui, "%s</object></child>", shortcuts->str);
}

static char *
dup_plain_label(GMenuModel *menu, int index)
{
  g_autofree char *label = NULL;
  g_menu_model_get_item_attribute(menu, index, G_MENU_ATTRIBUTE_LABEL, "s", &label);
  GString *plain = g_string_new(label);
  g_string_replace(plain, "_", "", 0);
  g_string_replace(plain, "…", "", 0);
  return g_string_free(plain, FALSE);
}

static void
append_item(GString *ui, GtkApplication *application, GMenuModel *menu, int index)
{
  g_autofree char *action = NULL;
  if (!g_menu_model_get_item_attribute(menu, index, G_MENU_ATTRIBUTE_ACTION, "s", &action))
    return;
  g_autoptr(GVariant) target =
      g_menu_model_get_item_attribute_value(menu, index, G_MENU_ATTRIBUTE_TARGET, NULL);
  g_autofree char *detailed = g_action_print_detailed_name(action, target);
  g_auto(GStrv) accelerators = gtk_application_get_accels_for_action(application, detailed);
  if (accelerators[0] == NULL)
    return;
  g_autofree char *title = dup_plain_label(menu, index);
  g_autofree char *keys = g_strjoinv(" ", accelerators);
  append_shortcut(ui, title, keys);
}

/* The items under one heading of the menu bar, through all its sections and submenus. */
static void
append_menu(GString *ui, GtkApplication *application, GMenuModel *menu_bar, int heading)
{
  g_autoptr(GPtrArray) menus = g_ptr_array_new_with_free_func(g_object_unref);
  GMenuModel *top = g_menu_model_get_item_link(menu_bar, heading, G_MENU_LINK_SUBMENU);
  if (top != NULL)
    g_ptr_array_add(menus, top);
  for (guint i = 0; i < menus->len; i++) {
    GMenuModel *menu = menus->pdata[i];
    for (int item = 0; item < g_menu_model_get_n_items(menu); item++) {
      append_item(ui, application, menu, item);
      g_autoptr(GMenuLinkIter) links = g_menu_model_iterate_item_links(menu, item);
      while (g_menu_link_iter_next(links))
        g_ptr_array_add(menus, g_menu_link_iter_get_value(links));
    }
  }
}

static void
append_groups(GString *ui, const Group *groups, gsize count)
{
  for (gsize i = 0; i < count; i++) {
    g_autoptr(GString) shortcuts = g_string_new(NULL);
    for (const Shortcut *each = groups[i].shortcuts; each->title != NULL; each++)
      append_shortcut(shortcuts, _(each->title), each->keys);
    append_group(ui, _(groups[i].title), shortcuts);
  }
}

static void
begin_section(GString *ui, const char *name, const char *title)
{
  g_string_append(ui, "<child><object class='GtkShortcutsSection'>");
  append_property(ui, "section-name", name);
  append_property(ui, "title", title);
  /* One page of two columns: the page buttons of GTK 4.8 print warnings. */
  append_property(ui, "max-height", "99");
}

GtkWindow *
ws_shortcuts_window_new(GtkApplication *application, GMenuModel *menu_bar)
{
  g_autoptr(GString) ui =
      g_string_new("<interface><object class='GtkShortcutsWindow' id='window'>");
  begin_section(ui, "shortcuts", _("Menus"));
  for (int i = 0; i < g_menu_model_get_n_items(menu_bar); i++) {
    g_autoptr(GString) shortcuts = g_string_new(NULL);
    g_autofree char *title = dup_plain_label(menu_bar, i);
    append_menu(shortcuts, application, menu_bar, i);
    append_group(ui, title, shortcuts);
  }
  g_string_append(ui, "</object></child>");
  begin_section(ui, "others", _("Other Keys"));
  append_groups(ui, other_groups, G_N_ELEMENTS(other_groups));
  g_string_append(ui, "</object></child></object></interface>");

  g_autoptr(GtkBuilder) builder = gtk_builder_new_from_string(ui->str, -1);
  GtkWindow *window = GTK_WINDOW(gtk_builder_get_object(builder, "window"));
  gtk_window_set_title(window, _("Keyboard Shortcuts"));
  return window;
}
