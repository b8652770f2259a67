/* The settings as JSON, and the rules that they must keep. */
#include "forward/settings.h"

#include "forward/topics.h"
#include "model/error.h"
#include "model/text.h"
#include "sites/decode.h"
#include "sites/files.h"
#include "sites/keys.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <sys/stat.h>

enum {
  VERSION = 1,
  MAX_BYTES = 1024 * 1024,
  MAX_CREDENTIAL_BYTES = 65535, /* MQTT's own limit */
};

typedef struct {
  guint format;
  guint version;
} Header;

typedef struct {
  const char *name;
  const WsKey *keys;
  gsize extra;
  gboolean (*check)(const WsRecordSettings *self, const WsPlace *place, GError **error);
} Section;

static const char *const formats[] = { "watchstand-records", NULL };

static const WsKey header_keys[] = {
  { "format", WS_KEY_ENUM, offsetof(Header, format), WS_KEY_REQUIRED, .choices = formats },
  { "version", WS_KEY_NUMBER, offsetof(Header, version), WS_KEY_REQUIRED, 1, VERSION },
  { NULL },
};

#define AT(member) offsetof(WsRecordSettings, member)
static const WsKey retention_keys[] = {
  { "reading_days", WS_KEY_NUMBER, AT(retention.reading_days), .max = WS_MAX_RETENTION_DAYS },
  { "minute_days", WS_KEY_NUMBER, AT(retention.minute_days), .max = WS_MAX_RETENTION_DAYS },
  { "hour_days", WS_KEY_NUMBER, AT(retention.hour_days), .max = WS_MAX_RETENTION_DAYS },
  { "run_days", WS_KEY_NUMBER, AT(retention.run_days), .max = WS_MAX_RETENTION_DAYS },
  { NULL },
};

/* "enabled" is required, so that nobody fills in a section and waits for alarms in vain. */
static const WsKey program_keys[] = {
  { "enabled", WS_KEY_FLAG, AT(program.enabled), WS_KEY_REQUIRED },
  { "path", WS_KEY_TEXT, AT(program.path) },
  { "timeout_seconds", WS_KEY_NUMBER, AT(program.timeout_seconds), .min = 1,
    .max = WS_MAX_PROGRAM_SECONDS },
  { NULL },
};

static const WsKey broker_keys[] = {
  { "enabled", WS_KEY_FLAG, AT(broker.enabled), WS_KEY_REQUIRED },
  { "host", WS_KEY_TEXT, AT(broker.host) },
  { "port", WS_KEY_NUMBER, AT(broker.port), .max = G_MAXUINT16 },
  { "tls", WS_KEY_FLAG, AT(broker.tls) },
  { "ca_file", WS_KEY_TEXT, AT(broker.ca_file) },
  { "user", WS_KEY_TEXT, AT(broker.user) },
  { "password", WS_KEY_TEXT, AT(broker.password) },
  { "prefix", WS_KEY_TEXT, AT(broker.prefix) },
  { "interval_seconds", WS_KEY_NUMBER, AT(broker.interval_seconds), .min = 1,
    .max = WS_MAX_PUBLISH_SECONDS },
  { NULL },
};

static gboolean
outlasts(guint days, guint other_days)
{
  return other_days != 0 && (days == 0 || days > other_days);
}

static gboolean
check_retention(const WsRecordSettings *self, const WsPlace *place, GError **error)
{
  const WsRetention *days = &self->retention;
  if (outlasts(days->reading_days, days->minute_days))
    return ws_place_fail(place, "minute_days", error,
                         _("Minutes must be kept at least as long as single readings. 0 days means "
                           "for good."));
  if (outlasts(days->minute_days, days->hour_days))
    return ws_place_fail(place, "hour_days", error,
                         _("Hours must be kept at least as long as minutes. 0 days means for "
                           "good."));
  if (outlasts(days->reading_days, days->run_days))
    return ws_place_fail(place, "run_days", error,
                         _("Engine runs must be kept at least as long as single readings. 0 days "
                           "means for good."));
  return TRUE;
}

/* The window and a service have different search paths and working folders. */
static gboolean
check_program(const WsRecordSettings *self, const WsPlace *place, GError **error)
{
  if (self->program.enabled && !g_path_is_absolute(self->program.path))
    return ws_place_fail(place, "path", error,
                         _("Give the program’s full path, such as /usr/local/bin/alarm-mail."));
  return TRUE;
}

static gboolean
is_host(const char *text)
{
  if (g_hostname_is_ip_address(text))
    return TRUE;
  return *text != '\0' && text[strspn(text, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS ".-_")] == '\0';
}

static gboolean
check_credentials(const WsBrokerSettings *broker, const WsPlace *place, GError **error)
{
  if (*broker->password != '\0' && *broker->user == '\0')
    return ws_place_fail(place, "user", error, _("A password needs a user name. Give one."));
  if (strlen(broker->user) > MAX_CREDENTIAL_BYTES || !ws_topic_is_plain_text(broker->user))
    return ws_place_fail(place, "user", error,
                         _("The user name is too long, or holds a control character. Type it "
                           "again."));
  if (strlen(broker->password) > MAX_CREDENTIAL_BYTES)
    return ws_place_fail(place, "password", error, _("The password is too long. Type it again."));
  return TRUE;
}

/* The host is not quoted: somebody may have pasted an address with a password in it. */
static gboolean
check_broker(const WsRecordSettings *self, const WsPlace *place, GError **error)
{
  const WsBrokerSettings *broker = &self->broker;
  if ((broker->enabled || *broker->host != '\0') && !is_host(broker->host))
    return ws_place_fail(place, "host", error,
                         _("Give the broker’s host name or IP address alone, such as "
                           "mqtt.example.org."));
  if (!broker->enabled)
    return TRUE;
  if (broker->tls && *broker->ca_file != '\0' && !g_path_is_absolute(broker->ca_file))
    return ws_place_fail(place, "ca_file", error,
                         _("Give the CA file’s full path, or none to trust the system’s "
                           "authorities."));
  if (!ws_topic_is_prefix(broker->prefix))
    return ws_place_fail(place, "prefix", error,
                         _("The topic prefix must be like “watchstand” or “plant/power”: up to 200 "
                           "bytes, with no +, # or empty level, and no $ at its start."));
  return check_credentials(broker, place, error);
}

static const Section sections[] = {
  { "retention", retention_keys, AT(retention_extra), check_retention },
  { "program", program_keys, AT(program.extra), check_program },
  { "broker", broker_keys, AT(broker.extra), check_broker },
};
#undef AT

static gboolean
take_arguments(json_object *program, const WsPlace *parent, GStrv *arguments, GError **error)
{
  const WsPlace place = { parent, "arguments" };
  g_autoptr(json_object) array = NULL;
  if (!ws_keys_take_child(program, &place, json_type_array, &array, error))
    return FALSE;

  g_autoptr(GStrvBuilder) words = g_strv_builder_new();
  for (guint i = 0; array != NULL && i < json_object_array_length(array); i++) {
    json_object *word = json_object_array_get_idx(array, i);
    if (!json_object_is_type(word, json_type_string))
      return ws_place_fail(&(WsPlace){ &place, .index = i }, NULL, error,
                           _("An argument must be text in quotation marks."));
    g_strv_builder_add(words, json_object_get_string(word));
  }
  g_strfreev(*arguments);
  *arguments = g_strv_builder_end(words);
  return TRUE;
}

static gboolean
take_section(const Section *section, json_object *root, const WsPlace *file, WsRecordSettings *self,
             GError **error)
{
  const WsPlace place = { file, section->name };
  g_autoptr(json_object) object = NULL;
  if (!ws_keys_take_child(root, &place, json_type_object, &object, error))
    return FALSE;
  if (object == NULL)
    return TRUE;

  if (!ws_keys_take(section->keys, object, self, &place, error))
    return FALSE;
  if (section->keys == program_keys &&
      !take_arguments(object, &place, &self->program.arguments, error))
    return FALSE;
  ws_keys_take_extra(object, G_STRUCT_MEMBER_P(self, section->extra));
  return section->check(self, &place, error);
}

static WsRecordSettings *
take_settings(json_object *root, const WsPlace *file, GError **error)
{
  Header header = { 0 };
  if (!ws_keys_take(header_keys, root, &header, file, error))
    return NULL;

  g_autoptr(WsRecordSettings) self = ws_record_settings_new();
  for (gsize i = 0; i < G_N_ELEMENTS(sections); i++) {
    if (!take_section(&sections[i], root, file, self, error))
      return NULL;
  }
  ws_keys_take_extra(root, &self->extra);
  return g_steal_pointer(&self);
}

static gboolean
is_newer(json_object *root)
{
  const char *format = json_object_get_string(json_object_object_get(root, "format"));
  return g_strcmp0(format, formats[0]) == 0 &&
         json_object_get_double(json_object_object_get(root, "version")) > VERSION;
}

WsRecordSettings *
ws_record_settings_parse(GBytes *contents, const char *name, GError **error)
{
  g_autofree char *text = ws_decode_text(contents, name, NULL, error);
  if (text == NULL)
    return NULL;
  if (*g_strchomp(text) == '\0') {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("%s is empty. Restore it from a backup, or delete it."), name);
    return NULL;
  }

  g_autoptr(GError) flaw = NULL;
  g_autoptr(json_object) root = ws_json_parse(text, name, &flaw, error);
  if (root == NULL)
    return NULL;

  const WsPlace file = { .label = name };
  if (is_newer(root)) {
    ws_place_fail(&file, "version", error,
                  _("These settings are from a newer Watchstand, and have been left as they are. "
                    "Upgrade Watchstand to use them."));
    return NULL;
  }
  if (flaw != NULL) {
    g_propagate_error(error, g_steal_pointer(&flaw));
    return NULL;
  }
  return take_settings(root, &file, error);
}

WsRecordSettings *
ws_record_settings_load(const char *path, GError **error)
{
  /* A broken link or a closed folder may hide settings that somebody relies on. */
  struct stat status;
  if (lstat(path, &status) != 0 && (errno == ENOENT || errno == ENOTDIR))
    return ws_record_settings_new();

  g_autofree char *name = ws_file_display_name(path);
  g_autoptr(GBytes) contents = ws_file_read(path, MAX_BYTES, error);
  return contents != NULL ? ws_record_settings_parse(contents, name, error) : NULL;
}

/* Every key that this release knows, and no other. */
static json_object *
write_section(const Section *section, const WsRecordSettings *self)
{
  json_object *object = json_object_new_object();
  for (const WsKey *key = section->keys; key->name != NULL; key++) {
    WsKey shown[] = { *key, { NULL } };
    shown->presence = WS_KEY_SHOWN;
    ws_keys_put(shown, object, self, self);
  }
  if (section->keys == program_keys) {
    json_object *array = json_object_new_array();
    for (char **word = self->program.arguments; *word != NULL; word++)
      json_object_array_add(array, json_object_new_string(*word));
    json_object_object_add(object, "arguments", array);
  }
  return object;
}

static json_object *
write_settings(const WsRecordSettings *self)
{
  const Header header = { .version = VERSION };
  json_object *root = json_object_new_object();
  ws_keys_put(header_keys, root, &header, &header);
  for (gsize i = 0; i < G_N_ELEMENTS(sections); i++) {
    json_object *section = write_section(&sections[i], self);
    ws_keys_put_extra(section, G_STRUCT_MEMBER(char *, self, sections[i].extra));
    json_object_object_add(root, sections[i].name, section);
  }
  ws_keys_put_extra(root, self->extra);
  return root;
}

char *
ws_record_settings_format(const WsRecordSettings *self)
{
  g_autoptr(json_object) root = write_settings(self);
  return g_strconcat(ws_json_format_indented(root), "\n", NULL);
}

gboolean
ws_record_settings_check(const WsRecordSettings *self, GError **error)
{
  g_autoptr(json_object) root = write_settings(self);
  g_autoptr(WsRecordSettings) read_back = take_settings(root, &(WsPlace){ 0 }, error);
  return read_back != NULL;
}

gboolean
ws_record_settings_save(const WsRecordSettings *self, const char *path, GError **error)
{
  g_autoptr(WsRecordSettings) old = ws_record_settings_load(path, error);
  if (old == NULL)
    return FALSE;

  g_autofree char *name = ws_file_display_name(path);
  g_autofree char *text = ws_record_settings_format(self);
  g_autoptr(GBytes) contents = g_bytes_new(text, strlen(text));
  g_autoptr(WsRecordSettings) read_back = ws_record_settings_parse(contents, name, error);
  if (read_back == NULL)
    return FALSE;

  /* If this fails, so does the next call, which says why. */
  g_autofree char *folder = g_path_get_dirname(path);
  g_mkdir_with_parents(folder, 0700);
  return ws_file_replace_private(path, contents, error);
}

/* Arguments often hold a token for a web service. */
static gboolean
is_secret(const char *key)
{
  return g_str_equal(key, "password") || g_str_equal(key, "arguments");
}

static void
append_changes(GString *list, const Section *section, const WsRecordSettings *before,
               const WsRecordSettings *after)
{
  g_autoptr(json_object) old = write_section(section, before);
  g_autoptr(json_object) new = write_section(section, after);
  struct json_object_iter it;
  json_object_object_foreachC(new, it)
  {
    json_object *was = json_object_object_get(old, it.key);
    if (json_object_equal(was, it.val))
      continue;
    g_string_append_printf(list, "%s%s.%s", list->len > 0 ? ", " : "", section->name, it.key);
    if (!is_secret(it.key))
      g_string_append_printf(list, ": %s → %s", ws_json_format_line(was),
                             ws_json_format_line(it.val));
  }
}

char *
ws_record_settings_list_changes(const WsRecordSettings *before, const WsRecordSettings *after)
{
  g_autoptr(GString) list = g_string_new(NULL);
  for (gsize i = 0; i < G_N_ELEMENTS(sections); i++)
    append_changes(list, &sections[i], before, after);
  return ws_text_printable(list->str);
}

gboolean
ws_record_settings_have_same_broker(const WsRecordSettings *a, const WsRecordSettings *b)
{
  g_autoptr(GString) list = g_string_new(NULL);
  append_changes(list, &(Section){ "broker", broker_keys }, a, b);
  return list->len == 0;
}
