#include "app/history/notice-page.h"

#include <glib/gi18n.h>

#include "model/text.h"

static void
show(AdwStatusPage *page, const char *title, const char *text, gboolean failed)
{
  g_autofree char *printable = ws_text_printable(text != NULL ? text : "");
  g_autofree char *markup = g_markup_escape_text(printable, -1);
  adw_status_page_set_title(page, title);
  adw_status_page_set_description(page, markup);
  adw_status_page_set_icon_name(page, failed ? "ws-alarm-symbolic" : NULL);
  gtk_widget_set_visible(adw_status_page_get_child(page), failed);
}

void
ws_notice_page_show(AdwStatusPage *page, const char *title, const char *text)
{
  show(page, title, text, FALSE);
}

void
ws_notice_page_show_failure(AdwStatusPage *page, const GError *error)
{
  show(page, _("The journal cannot be read"), error->message, TRUE);
}
