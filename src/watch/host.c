#include "watch/host.h"

void
ws_host_emit(const WsHost *self, const char *site, WsEvent *event, const GError *error)
{
  event->time = ws_clock_utc(self->clock);
  event->site = (char *) site;
  if (error != NULL) {
    event->error = (GError *) error;
    event->message = error->message;
  }
  self->emit(event, self->data);
}
