/* Looks for a silent site at the likely speeds and CIM IDs. It only ever reads. In its finding,
 * `updated` has the name that the CIM gave, which may be that of another site. */
#pragma once

#include "watch/link.h"

typedef struct WsDiagnosis WsDiagnosis;

/* It has told its finding and let go of its link, and may be freed in this call. */
typedef void (*WsDiagnosisEndFunc)(WsDiagnosis *diagnosis, gpointer data);

gboolean ws_diagnosis_check(const WsSite *site, const WsConnection *connection, GError **error);

/* Copies the site and the connection, and starts. */
WsDiagnosis *ws_diagnosis_new(const WsHost *host, WsLink *link, guint id, const WsSite *site,
                              const WsConnection *connection, WsDiagnosisEndFunc ended,
                              gpointer data);

/* Before its end, a diagnosis can be freed only together with its link. */
void ws_diagnosis_free(WsDiagnosis *self);

guint ws_diagnosis_get_id(const WsDiagnosis *self);
void ws_diagnosis_cancel(WsDiagnosis *self);
