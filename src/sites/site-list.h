/* A site list and its .ths file. docs/site-lists.md gives the format. Loading and saving block. */
#pragma once

#include "sites/site.h"

#define WS_MAX_SITES 10000
#define WS_MAX_SITE_LIST_BYTES ((gsize) 16 * 1024 * 1024)

#define WS_MAX_RINGS 9

typedef struct {
  gboolean enabled;
  guint rings;            /* before picking up; caller ID needs two */
  char *log_file;         /* see ws_callout_log_resolve() */
  guint hold_seconds;     /* how long a call stays up once the site has been read */
  gboolean try_passwords; /* the list's, on a caller that cannot be identified otherwise */
  char *extra;
} WsAutoAnswer;

typedef struct {
  WsConnection *connection; /* NULL until one is chosen, or if each site has its own */
  WsAutoAnswer auto_answer;
  WsTestRule *test_rule; /* NULL until one is chosen */
  GPtrArray *sites;      /* WsSite; frees its items */
  char *extra;
  const char *encoding; /* static: what the file was read as. It is always saved as UTF-8 */
} WsSiteList;

WsSiteList *ws_site_list_new(void);
WsSiteList *ws_site_list_copy(const WsSiteList *self);
void ws_site_list_free(WsSiteList *self);

WsSite *ws_site_list_find(const WsSiteList *self, const char *name);

/* The site's own connection, else the list's, else NULL. */
const WsConnection *ws_site_list_get_connection(const WsSiteList *self, const WsSite *site);

/* The site's own rule, else the list's, else the first preset. `site` may be NULL. */
const WsTestRule *ws_site_list_get_test_rule(const WsSiteList *self, const WsSite *site);

/* The modem that callouts come in on: the list's, or else the first that a site has. NULL, with the
 * reason, if there is none that can take them. */
const WsConnection *ws_site_list_get_modem(const WsSiteList *self, GError **error);

/* Whether `site` may join the list, in the place of `replaced` unless that is NULL. The rules are
 * those of the file, so that what the window accepts can be opened again. Only the site's
 * need of a connection waits until the list is saved, as the two may be entered in either order. */
gboolean ws_site_list_check_site(const WsSiteList *self, const WsSite *site, const WsSite *replaced,
                                 GError **error);

/* The names of the keys that this release does not know, sorted: any of them may be a misspelling.
 */
GStrv ws_site_list_get_unknown_keys(const WsSiteList *self);

/* These fail with WS_ERROR_INVALID, naming the line or key. `name` is for messages. */
WsSiteList *ws_site_list_parse(GBytes *contents, const char *name, GError **error);
WsSiteList *ws_site_list_load(const char *path, GError **error);

/* Atomic, with mode 0600. Refuses a list that could not be loaded again, and will not replace a
 * list of a newer version or one of the original THS 2000. */
gboolean ws_site_list_save(const WsSiteList *self, const char *path, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsSiteList, ws_site_list_free)
