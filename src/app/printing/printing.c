/* Print, Print Preview, Page Setup and Export as PDF, for what is in view. */
#include "app/window-private.h"

#include "app/printing/export.h"
#include "app/printing/printer.h"
#include "reports/site-reports.h"

static WsPrintout *
take_snapshot(WsWindow *self)
{
  g_autoptr(GPtrArray) readings = g_ptr_array_new();
  for (guint i = 0; i < self->site->controllers->len; i++) {
    WsReading *reading =
        ws_live_sites_get_reading(self->live, self->site->name, self->site->controllers->pdata[i]);
    if (reading != NULL)
      g_ptr_array_add(readings, reading);
  }
  WsSiteSnapshot snapshot = {
    .site = self->site,
    .readings = readings,
    .utc = g_get_real_time(),
    .disconnected = ws_window_get_live_site(self)->link != WS_LINK_CONNECTED,
    .simulated = ws_document_get_demo(self->document) != NULL,
  };
  return ws_printout_new(self->address != 0 ? ws_report_new_for_controller(&snapshot, self->address)
                                            : ws_report_new_for_site(&snapshot));
}

static void
print(WsWindow *self)
{
  g_autoptr(WsPrintout) printout = take_snapshot(self);
  ws_printer_print(ws_printer_get(self), self, printout);
}

static void
preview(WsWindow *self)
{
  g_autoptr(WsPrintout) printout = take_snapshot(self);
  ws_printer_preview(ws_printer_get(self), self, printout);
}

static void
set_up_page(WsWindow *self)
{
  ws_printer_set_up_page(ws_printer_get(self), self);
}

static void
on_saved(gpointer window, const char *message)
{
  ws_status_bar_say(WS_WINDOW(window)->status_bar, message);
}

static void
export_pdf(WsWindow *self)
{
  g_autoptr(WsPrintout) printout = take_snapshot(self);
  g_autofree char *address = self->address != 0 ? g_strdup_printf("%u", self->address) : NULL;
  const WsExport export = { printout, WS_EXPORT_PDF, self->site->name, address, on_saved };
  ws_export_start(self, self, &export);
}

void
ws_window_init_printing(WsWindow *self)
{
  static const WsAction actions[] = {
    { "print", print, WS_IF_NO_DIALOG | WS_IF_SITE_SHOWN | WS_IF_LOGGED_ON, "<Control>p" },
    { "print-preview", preview, WS_IF_NO_DIALOG | WS_IF_SITE_SHOWN | WS_IF_LOGGED_ON },
    { "export-pdf", export_pdf, WS_IF_NO_DIALOG | WS_IF_SITE_SHOWN | WS_IF_LOGGED_ON },
    { "page-setup", set_up_page, WS_IF_NO_DIALOG | WS_IF_LOGGED_ON },
  };
  ws_window_add_actions(self, actions, G_N_ELEMENTS(actions));
}
