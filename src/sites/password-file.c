#include "sites/password-file.h"

#include "model/error.h"
#include "sites/decode.h"
#include "sites/files.h"
#include "sites/keys.h"
#include "sites/password-hash.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <string.h>
#include <sys/stat.h>

enum {
  VERSION = 1,
  MAX_BYTES = 1024 * 1024,
};

typedef struct {
  guint format;
  guint version;
} Header;

static const char *const formats[] = { "watchstand-passwords", NULL };

static const WsKey header_keys[] = {
  { "format", WS_KEY_ENUM, offsetof(Header, format), WS_KEY_REQUIRED, .choices = formats },
  { "version", WS_KEY_NUMBER, offsetof(Header, version), WS_KEY_REQUIRED, 1, G_MAXINT },
  { NULL },
};

/* All are required, so that a lost or misspelt key is never taken for a password not set. */
#define AT(member) offsetof(WsPasswordFile, member)
static const WsKey keys[] = {
  { "master", WS_KEY_TEXT, AT(hashes[WS_ACCESS_MASTER]), WS_KEY_REQUIRED },
  { "read_write", WS_KEY_TEXT, AT(hashes[WS_ACCESS_READ_WRITE]), WS_KEY_REQUIRED },
  { "read_only", WS_KEY_TEXT, AT(hashes[WS_ACCESS_READ_ONLY]), WS_KEY_REQUIRED },
  { "show_site_password", WS_KEY_FLAG, AT(show_site_password), WS_KEY_REQUIRED },
  { NULL },
};
#undef AT

WsPasswordFile *
ws_password_file_new(void)
{
  WsPasswordFile *self = g_new0(WsPasswordFile, 1);
  for (guint i = 0; i < WS_N_ACCESS_LEVELS; i++)
    self->hashes[i] = g_strdup("");
  return self;
}

void
ws_password_file_free(WsPasswordFile *self)
{
  for (guint i = 0; i < WS_N_ACCESS_LEVELS; i++)
    g_free(self->hashes[i]);
  g_free(self);
}

gboolean
ws_password_file_has(const WsPasswordFile *self, WsAccess level)
{
  return *self->hashes[level] != '\0';
}

gboolean
ws_password_file_lacks_master(const WsPasswordFile *self)
{
  return !ws_password_file_has(self, WS_ACCESS_MASTER) &&
         (ws_password_file_has(self, WS_ACCESS_READ_WRITE) ||
          ws_password_file_has(self, WS_ACCESS_READ_ONLY));
}

static gboolean
is_sound(const WsPasswordFile *self)
{
  for (guint i = 0; i < WS_N_ACCESS_LEVELS; i++) {
    if (ws_password_file_has(self, i) && !ws_password_hash_is_sound(self->hashes[i]))
      return FALSE;
  }
  return !ws_password_file_lacks_master(self);
}

static json_object *
parse_json(GBytes *contents)
{
  g_autofree char *text = ws_decode_text(contents, "", NULL, NULL);
  g_autoptr(GError) flaw = NULL;
  g_autoptr(json_object) root = text != NULL ? ws_json_parse(text, "", &flaw, NULL) : NULL;
  return flaw == NULL ? g_steal_pointer(&root) : NULL;
}

/* Fills in `self`. Returns NULL, or a sentence on what is wrong. */
static const char *
read_file(WsPasswordFile *self, const char *path)
{
  g_autoptr(GBytes) contents = ws_file_read(path, MAX_BYTES, NULL);
  if (contents == NULL)
    return _("It cannot be read.");

  const WsPlace nowhere = { 0 };
  Header header = { 0 };
  g_autoptr(json_object) root = parse_json(contents);
  gboolean is_ours = root != NULL && ws_keys_take(header_keys, root, &header, &nowhere, NULL);
  if (is_ours && header.version > VERSION)
    return _("It is from a newer Watchstand, so an upgrade would also do.");
  if (!is_ours || !ws_keys_take(keys, root, self, &nowhere, NULL) || !is_sound(self))
    return _("It is empty or damaged.");
  return NULL;
}

static gboolean
only_admin_can_write(const char *path, uid_t admin)
{
  struct stat status;
  return stat(path, &status) == 0 && status.st_uid == admin &&
         (status.st_mode & (S_IWGRP | S_IWOTH)) == 0;
}

static const char *
read_admin_file(WsPasswordFile *self, const WsPasswords *places)
{
  g_autofree char *folder = g_path_get_dirname(places->admin_file);
  const char *problem = read_file(self, places->admin_file);
  if (problem == NULL && !(only_admin_can_write(places->admin_file, places->admin) &&
                           only_admin_can_write(folder, places->admin)))
    return _("It and its folder must belong to root, and be writable by nobody else.");
  return problem;
}

/* A broken link or a closed folder may hide a file, so neither counts as its absence. */
static gboolean
may_exist(const char *path)
{
  struct stat status;
  return lstat(path, &status) == 0 || (errno != ENOENT && errno != ENOTDIR);
}

WsPasswordFile *
ws_password_file_load(const WsPasswords *places, GError **error)
{
  g_autoptr(WsPasswordFile) self = ws_password_file_new();
  const char *problem = NULL;
  self->managed = may_exist(places->admin_file);
  if (self->managed)
    problem = read_admin_file(self, places);
  else if (may_exist(places->user_file))
    problem = read_file(self, places->user_file);
  if (problem == NULL)
    return g_steal_pointer(&self);

  g_autofree char *name =
      ws_file_display_name(self->managed ? places->admin_file : places->user_file);
  /* Translators: a file, and a sentence that says what is wrong with it. */
  g_set_error(error, WS_ERROR, WS_ERROR_ACCESS,
              self->managed ? _("Watchstand is locked by the password file %s. %s Ask the "
                                "administrator to repair or remove it.")
                            : _("Watchstand is locked by the password file %s. %s Restore it from "
                                "a backup, or delete it and set the passwords again."),
              name, problem);
  return NULL;
}

gboolean
ws_password_file_save(const WsPasswordFile *self, const char *path, GError **error)
{
  const Header header = { .version = VERSION };
  g_autoptr(json_object) root = json_object_new_object();
  ws_keys_put(header_keys, root, &header, &header);
  ws_keys_put(keys, root, self, self);

  g_autofree char *text = g_strconcat(ws_json_format_indented(root), "\n", NULL);
  g_autoptr(GBytes) contents = g_bytes_new(text, strlen(text));
  return ws_file_replace_private(path, contents, error);
}
