/* A report broken into pages, to be drawn on any Cairo surface. Lengths are in points. */
#pragma once

#include <cairo.h>

#include "reports/report.h"

/* The margin that looks right on Letter and A4, and that every printer can keep. */
#define WS_PAGE_MARGIN 45.0

typedef struct WsPages WsPages;

/* `width` and `height` are those inside the margins. The report must outlive the pages, which
 * belong to the thread that made them. */
WsPages *ws_pages_new(const WsReport *report, double width, double height);
void ws_pages_free(WsPages *self);

/* At least 1. */
guint ws_pages_count(const WsPages *self);

/* Draws a page, counted from 0, with the corner of its margins at the origin. */
void ws_pages_draw(const WsPages *self, cairo_t *cr, guint page);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsPages, ws_pages_free)
