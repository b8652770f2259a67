/* Finds out which site of a list is on the line: by asking its name, then by caller ID, and last,
 * if the list allows it, by trying its passwords. */
#pragma once

#include "protocol/queue.h"
#include "sites/site-list.h"

typedef struct WsIdentity WsIdentity;

/* `site` is NULL if the caller is not in the list; else it is the list's, with the password and the
 * CIM ID that were seen to work. `name` is what the caller calls itself, or NULL. Both are the
 * identity's own. Do not free it in this call. */
typedef void (*WsIdentifiedFunc)(const WsSite *site, const char *name, gpointer data);

/* Starts at once. It borrows its arguments. `number` is from caller ID, or NULL. */
WsIdentity *ws_identity_new(const WsSiteList *list, const WsConnection *connection, WsQueue *queue,
                            const char *number, WsIdentifiedFunc done, gpointer data);
void ws_identity_free(WsIdentity *self);
