/* What the site list gives a report to judge by, in words for the Reports window. `site` is NULL
 * for all sites. */
#pragma once

#include "sites/site-list.h"

/* "Test rule: NFPA 110, 30 minutes at …" */
char *ws_terms_describe_rule(const WsSiteList *list, const WsSite *site);

typedef struct {
  guint count;
  const WsSite *site; /* of the first */
  const WsController *generator;
} WsUnrated;

/* The generators that have no rating. */
WsUnrated ws_terms_find_unrated(const WsSiteList *list, const WsSite *site);
char *ws_terms_describe_unrated(const WsUnrated *unrated);
