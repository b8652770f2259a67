#include "reports/pdf.h"

#include <cairo-pdf.h>
#include <glib/gi18n.h>
#include <langinfo.h>

#include "config.h"
#include "model/error.h"
#include "model/text.h"
#include "reports/pages.h"
#include "sites/files.h"

#define TRAILER "%%EOF\n"

enum {
  LETTER_WIDTH_MM = 216
};

static const struct {
  const char *name;
  double width, height;
} papers[] = {
  [WS_PAPER_LETTER] = { "letter", 612, 792 },
  [WS_PAPER_A4] = { "a4", 595.276, 841.89 },
};

WsPaper
ws_paper_get_default(void)
{
  /* glibc returns the number in place of the pointer. */
  union {
    const char *string;
    unsigned int word;
  } width = { nl_langinfo(_NL_PAPER_WIDTH) };
  return width.word == LETTER_WIDTH_MM ? WS_PAPER_LETTER : WS_PAPER_A4;
}

gboolean
ws_paper_parse(const char *name, WsPaper *paper, GError **error)
{
  for (guint i = 0; i < G_N_ELEMENTS(papers); i++) {
    if (g_ascii_strcasecmp(name, papers[i].name) == 0) {
      *paper = i;
      return TRUE;
    }
  }
  g_autofree char *printable = ws_text_printable(name);
  g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
              _("“%s” is not a known paper size. Use “letter” or “a4”."), printable);
  return FALSE;
}

static cairo_status_t
collect(void *bytes, const unsigned char *data, unsigned int length)
{
  g_byte_array_append(bytes, data, length);
  return CAIRO_STATUS_SUCCESS;
}

static cairo_status_t
draw_pages(const WsReport *report, WsPaper paper, cairo_surface_t *surface)
{
  g_autoptr(WsPages) pages = ws_pages_new(report, papers[paper].width - 2 * WS_PAGE_MARGIN,
                                          papers[paper].height - 2 * WS_PAGE_MARGIN);
  cairo_t *cr = cairo_create(surface);
  cairo_translate(cr, WS_PAGE_MARGIN, WS_PAGE_MARGIN);
  for (guint i = 0; i < ws_pages_count(pages); i++) {
    ws_pages_draw(pages, cr, i);
    cairo_show_page(cr);
  }
  cairo_status_t status = cairo_status(cr);
  cairo_destroy(cr);
  cairo_surface_finish(surface);
  return status != CAIRO_STATUS_SUCCESS ? status : cairo_surface_status(surface);
}

GBytes *
ws_report_to_pdf(const WsReport *report, WsPaper paper, GError **error)
{
  g_autoptr(GByteArray) bytes = g_byte_array_new();
  cairo_surface_t *surface = cairo_pdf_surface_create_for_stream(
      collect, bytes, papers[paper].width, papers[paper].height);
  cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, report->title);
  cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "Watchstand " WS_VERSION);
  cairo_status_t status = draw_pages(report, paper, surface);
  cairo_surface_destroy(surface);
  if (status != CAIRO_STATUS_SUCCESS) {
    g_set_error(error, WS_ERROR, WS_ERROR_FAILED,
                _("The PDF could not be made: %s. Check that a font is installed."),
                cairo_status_to_string(status));
    return NULL;
  }
  return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
}

gboolean
ws_pdf_save(GBytes *pdf, const char *path, GError **error)
{
  gsize size = 0;
  const char *data = g_bytes_get_data(pdf, &size);
  gsize length = strlen(TRAILER);
  if (size < length || memcmp(data + size - length, TRAILER, length) != 0) {
    g_autofree char *name = ws_file_display_name(path);
    g_set_error(error, WS_ERROR, WS_ERROR_FAILED,
                _("%s was not saved, because the PDF came out incomplete. Check the free space in "
                  "the folder for temporary files."),
                name);
    return FALSE;
  }
  return ws_file_check_same_kind(path, "%PDF", error) && ws_file_replace_private(path, pdf, error);
}

gboolean
ws_report_save_pdf(const WsReport *report, WsPaper paper, const char *path, GError **error)
{
  g_autoptr(GBytes) pdf = ws_report_to_pdf(report, paper, error);
  return pdf != NULL && ws_pdf_save(pdf, path, error);
}
