#include "app/history/enquiry.h"

struct WsEnquiry {
  WsWindow *window;
  const WsJournalReader *reader;
  WsAnswerFunc answer;
  gpointer data;
  GCancellable *waiting;
};

/* Outlives its enquiry, if that is freed first. */
typedef struct {
  WsEnquiry *enquiry;
  GDestroyNotify free_result;
  GCancellable *cancellable;
} Question;

WsEnquiry *
ws_enquiry_new(WsWindow *window, const WsJournalReader *reader, WsAnswerFunc answer, gpointer data)
{
  return g_memdup2(&(WsEnquiry){ window, reader, answer, data }, sizeof(WsEnquiry));
}

void
ws_enquiry_free(WsEnquiry *self)
{
  ws_enquiry_cancel(self);
  g_free(self);
}

static void
on_read(GObject *source, GAsyncResult *result, gpointer data)
{
  g_autofree Question *question = data;
  g_autoptr(GCancellable) cancellable = question->cancellable;
  g_autoptr(GError) error = NULL;
  gpointer answer = ws_recording_read_finish(result, &error);
  if (g_cancellable_is_cancelled(cancellable)) {
    g_clear_pointer(&answer, question->free_result);
    return;
  }
  WsEnquiry *self = question->enquiry;
  g_clear_object(&self->waiting);
  self->answer(self->data, answer, error);
}

void
ws_enquiry_ask(WsEnquiry *self, gpointer query)
{
  ws_enquiry_cancel(self);
  self->waiting = g_cancellable_new();
  Question question = { self, self->reader->free_result, g_object_ref(self->waiting) };
  ws_recording_read_async(self->window, self->reader, query, self->waiting, on_read,
                          g_memdup2(&question, sizeof question));
}

void
ws_enquiry_cancel(WsEnquiry *self)
{
  g_cancellable_cancel(self->waiting);
  g_clear_object(&self->waiting);
}

gboolean
ws_enquiry_is_waiting(const WsEnquiry *self)
{
  return self->waiting != NULL;
}
