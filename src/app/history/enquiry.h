/* A question that is put to the journal again and again. Only the latest is answered. */
#pragma once

#include "app/recording/recording.h"

typedef struct WsEnquiry WsEnquiry;

/* Takes over `result`, which is NULL if there is an `error`. */
typedef void (*WsAnswerFunc)(gpointer data, gpointer result, const GError *error);

/* `reader` is static. */
WsEnquiry *ws_enquiry_new(WsWindow *window, const WsJournalReader *reader, WsAnswerFunc answer,
                          gpointer data);
void ws_enquiry_free(WsEnquiry *self);

/* Takes over `query`. */
void ws_enquiry_ask(WsEnquiry *self, gpointer query);
void ws_enquiry_cancel(WsEnquiry *self);
gboolean ws_enquiry_is_waiting(const WsEnquiry *self);
