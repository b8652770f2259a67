/* Argon2id hashes of passwords, which match however their accents were typed. */
#pragma once

#include <glib.h>

/* Fails with WS_ERROR_INVALID for what could not be typed at the logon screen. */
char *ws_password_hash(const char *password, GError **error);

/* Whether `hash` is well formed, and asks for no more time and memory than is reasonable. */
gboolean ws_password_hash_is_sound(const char *hash);

/* `hash` must be sound. */
gboolean ws_password_matches(const char *password, const char *hash);
