#include "sites/passwords.h"

#include "model/error.h"
#include "sites/files.h"
#include "sites/guesses.h"
#include "sites/password-file.h"
#include "sites/password-hash.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <sodium.h>
#include <string.h>
#include <sys/stat.h>

const WsPasswords *
ws_passwords_get_default(void)
{
  static WsPasswords places = { .admin_file = WS_ADMIN_PASSWORD_FILE, .admin = 0 };
  static gsize known;
  if (g_once_init_enter(&known)) {
    places.user_file = g_build_filename(g_get_user_config_dir(), "watchstand", "passwords", NULL);
    places.guess_file = g_build_filename(g_get_user_state_dir(), "watchstand", "guesses", NULL);
    g_once_init_leave(&known, TRUE);
  }
  return &places;
}

void
ws_secret_free(WsSecret *secret)
{
  if (secret != NULL)
    sodium_memzero(secret, strlen(secret));
  g_free(secret);
}

static gboolean
refuse(GError **error, WsErrorCode code, const char *message)
{
  g_set_error_literal(error, WS_ERROR, (int) code, message);
  return FALSE;
}

gboolean
ws_passwords_get_status(const WsPasswords *self, WsPasswordStatus *status, GError **error)
{
  g_autoptr(WsPasswordFile) file = ws_password_file_load(self, error);
  for (guint i = 0; i < WS_N_ACCESS_LEVELS; i++)
    status->is_set[i] = file == NULL || ws_password_file_has(file, i);
  status->show_site_password = file != NULL && file->show_site_password;
  status->managed = file != NULL && file->managed;
  return file != NULL;
}

GTimeSpan
ws_passwords_get_wait(const WsPasswords *self, gint64 now)
{
  g_autoptr(WsGuesses) guesses = ws_guesses_open(self->guess_file, now);
  return ws_guesses_get_wait(guesses);
}

/* From the lowest, in case an edited file has one password twice. */
static gboolean
find_level(const WsPasswordFile *file, const char *password, WsAccess *access)
{
  for (guint i = 0; i < WS_N_ACCESS_LEVELS; i++) {
    if (ws_password_file_has(file, i) && ws_password_matches(password, file->hashes[i])) {
      *access = i;
      return TRUE;
    }
  }
  return FALSE;
}

static gboolean
check_wait_is_over(const WsGuesses *guesses, GError **error)
{
  int seconds =
      (int) ((ws_guesses_get_wait(guesses) + G_TIME_SPAN_SECOND - 1) / G_TIME_SPAN_SECOND);
  if (seconds > 0)
    g_set_error(error, WS_ERROR, WS_ERROR_PASSWORD,
                ngettext("There have been too many wrong passwords. Try again in %d second.",
                         "There have been too many wrong passwords. Try again in %d seconds.",
                         seconds),
                seconds);
  return seconds == 0;
}

static gboolean
guess(const WsPasswords *self, const WsPasswordFile *file, const char *password, gint64 now,
      WsAccess *access, GError **error)
{
  g_autoptr(WsGuesses) guesses = ws_guesses_open(self->guess_file, now);
  if (!check_wait_is_over(guesses, error))
    return FALSE;

  /* It counts as wrong until proved right, so that killing the program saves no guess. */
  const WsTally before = ws_guesses_get(guesses);
  ws_guesses_set(guesses, (WsTally){ before.count + 1, now });
  if (!find_level(file, password, access))
    return refuse(error, WS_ERROR_PASSWORD,
                  _("The password is wrong. Check Caps Lock and try again."));

  /* Knowing a lower password must not buy more guesses at a higher one. */
  ws_guesses_set(guesses, *access == WS_ACCESS_MASTER ? (WsTally){ 0 } : before);
  return TRUE;
}

gboolean
ws_passwords_log_on(const WsPasswords *self, const char *password, gint64 now, WsAccess *access,
                    GError **error)
{
  g_autoptr(WsPasswordFile) file = ws_password_file_load(self, error);
  if (file == NULL)
    return FALSE;
  if (!ws_password_file_has(file, WS_ACCESS_MASTER)) {
    *access = WS_ACCESS_MASTER;
    return TRUE;
  }
  if (*password != '\0')
    return guess(self, file, password, now, access, error);
  if (ws_password_file_has(file, WS_ACCESS_READ_ONLY))
    return refuse(error, WS_ERROR_PASSWORD, _("A password is needed. Enter yours."));
  *access = WS_ACCESS_READ_ONLY;
  return TRUE;
}

static gboolean
is_new(const char *password)
{
  return password != NULL && *password != '\0';
}

static gboolean
check_distinct(const WsPasswordFile *file, const WsPasswordChange *change, GError **error)
{
  for (guint i = 0; i < WS_N_ACCESS_LEVELS; i++) {
    for (guint other = 0; other < WS_N_ACCESS_LEVELS && is_new(change->passwords[i]); other++) {
      gboolean compared = other <= i && is_new(change->passwords[other]);
      if (compared || !ws_password_file_has(file, other) ||
          !ws_password_matches(change->passwords[i], file->hashes[other]))
        continue;
      g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                  _("The levels “%s” and “%s” would have the same password. Give each its own."),
                  ws_access_label(i), ws_access_label(other));
      return FALSE;
    }
  }
  return TRUE;
}

static gboolean
apply(WsPasswordFile *file, const WsPasswordChange *change, GError **error)
{
  for (guint i = 0; i < WS_N_ACCESS_LEVELS; i++) {
    const char *password = change->passwords[i];
    if (password == NULL)
      continue;
    char *hash = is_new(password) ? ws_password_hash(password, error) : g_strdup("");
    if (hash == NULL)
      return FALSE;
    g_free(file->hashes[i]);
    file->hashes[i] = hash;
  }
  file->show_site_password = change->show_site_password;

  if (ws_password_file_lacks_master(file))
    return refuse(error, WS_ERROR_INVALID,
                  _("The other passwords need a master password, as without one everybody is "
                    "master. Set a master password, or clear them all."));
  return check_distinct(file, change, error);
}

gboolean
ws_passwords_change(const WsPasswords *self, WsAccess access, const WsPasswordChange *change,
                    GError **error)
{
  g_autoptr(WsPasswordFile) file = ws_password_file_load(self, error);
  if (file == NULL)
    return FALSE;
  if (file->managed)
    return refuse(error, WS_ERROR_ACCESS,
                  _("The administrator has set the passwords of this computer. Ask the "
                    "administrator to change them."));
  if (access != WS_ACCESS_MASTER)
    return refuse(error, WS_ERROR_ACCESS,
                  _("Only master can change the passwords. Log on with the master password."));

  /* If the folder cannot be made, saving says so. */
  g_autofree char *folder = g_path_get_dirname(self->user_file);
  g_mkdir_with_parents(folder, 0700);
  return apply(file, change, error) && ws_password_file_save(file, self->user_file, error);
}

gboolean
ws_passwords_write_admin_file(const char *path, const WsPasswordChange *change, GError **error)
{
  g_autofree char *name = ws_file_display_name(path);
  struct stat status;
  if (lstat(path, &status) == 0) {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("%s exists already, and has been left as it is. Give a new name."), name);
    return FALSE;
  }
  if (!is_new(change->passwords[WS_ACCESS_MASTER]))
    return refuse(error, WS_ERROR_INVALID,
                  _("An administrator’s file needs a master password. Give one."));

  g_autoptr(WsPasswordFile) file = ws_password_file_new();
  if (!apply(file, change, error) || !ws_password_file_save(file, path, error))
    return FALSE;
  if (chmod(path, 0644) == 0)
    return TRUE;
  g_set_error(error, WS_ERROR, WS_ERROR_FAILED,
              _("%s was written, but only its owner can read it: %s. Give it mode 0644."), name,
              g_strerror(errno));
  return FALSE;
}
