/* The file that holds the hashes of the operators' passwords. */
#pragma once

#include "sites/passwords.h"

typedef struct {
  char *hashes[WS_N_ACCESS_LEVELS]; /* empty for a level that has no password */
  gboolean show_site_password;
  gboolean managed; /* it is the administrator's */
} WsPasswordFile;

WsPasswordFile *ws_password_file_new(void);
void ws_password_file_free(WsPasswordFile *self);

gboolean ws_password_file_has(const WsPasswordFile *self, WsAccess level);

/* Whether a lower level has a password while master has none. */
gboolean ws_password_file_lacks_master(const WsPasswordFile *self);

/* The administrator's, else the user's, else an empty one. Fails with WS_ERROR_ACCESS. */
WsPasswordFile *ws_password_file_load(const WsPasswords *places, GError **error);

gboolean ws_password_file_save(const WsPasswordFile *self, const char *path, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsPasswordFile, ws_password_file_free)
