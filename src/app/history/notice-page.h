/* What stands in the place of events or of a trend, when there are none to show. */
#pragma once

#include <adwaita.h>

/* Plain text. `text` may be NULL. */
void ws_notice_page_show(AdwStatusPage *page, const char *title, const char *text);

/* Says that the journal cannot be read, and shows the page's child, a button to try again. */
void ws_notice_page_show_failure(AdwStatusPage *page, const GError *error);
