/* The operators' passwords, one for each access level. docs/security.md gives the rules.
 *
 * Nothing is cached: each call reads the files, so a change made by another process holds at once.
 * Any thread may call. Calls block on the disk, and those that take a password also hash it, which
 * takes a good part of a second. None sleeps. `now` is UTC in microseconds. */
#pragma once

#include "sites/access.h"

#include <sys/types.h>

#define WS_ADMIN_PASSWORD_FILE "/etc/watchstand/passwords"
#define WS_MAX_PASSWORD_BYTES 256

/* Where they are kept. Only tests fill in one of their own. */
typedef struct {
  const char *user_file;
  const char *admin_file; /* wins if it exists */
  uid_t admin;            /* who must own `admin_file` and its folder */
  const char *guess_file;
} WsPasswords;

typedef struct {
  gboolean is_set[WS_N_ACCESS_LEVELS]; /* if master's is not, none is, and anyone is master */
  gboolean show_site_password;
  gboolean managed; /* they are the administrator's, and cannot be changed */
} WsPasswordStatus;

typedef struct {
  const char *passwords[WS_N_ACCESS_LEVELS]; /* NULL keeps a password, and "" clears it */
  gboolean show_site_password;
} WsPasswordChange;

/* Under the XDG directories and /etc. */
const WsPasswords *ws_passwords_get_default(void);

/* Fails with WS_ERROR_ACCESS if the file cannot be trusted. Then nobody can log on, the message
 * says how to recover, and `status` has every password set. */
gboolean ws_passwords_get_status(const WsPasswords *self, WsPasswordStatus *status, GError **error);

/* Finds the level that `password` gives. With none set, anything gives master. The empty password
 * gives read-only if that level has none, and is never counted as a guess. Fails with
 * WS_ERROR_PASSWORD if it is wrong or the wait is not over, and as ws_passwords_get_status(). */
gboolean ws_passwords_log_on(const WsPasswords *self, const char *password, gint64 now,
                             WsAccess *access, GError **error);

/* How long until a password will be looked at again: 0, or at most a minute. */
GTimeSpan ws_passwords_get_wait(const WsPasswords *self, gint64 now);

/* Saves all of `change` or none. Fails with WS_ERROR_ACCESS unless `access` is master and the
 * passwords are the user's own, and with WS_ERROR_INVALID if two levels would share a password or a
 * lower level would have one while master has none. */
gboolean ws_passwords_change(const WsPasswords *self, WsAccess access,
                             const WsPasswordChange *change, GError **error);

/* Writes a new file, readable by all, for an administrator to install. It needs a master password,
 * and replaces nothing. */
gboolean ws_passwords_write_admin_file(const char *path, const WsPasswordChange *change,
                                       GError **error);

/* A password from g_malloc(), which is wiped when it is freed: g_autoptr(WsSecret). */
typedef char WsSecret;
void ws_secret_free(WsSecret *secret);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsSecret, ws_secret_free)
