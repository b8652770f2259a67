#include "forward/spool.h"

#include "forward/topics.h"
#include "model/error.h"
#include "sites/files.h"
#include "sites/keys.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <stdio.h>
#include <sys/file.h>
#include <unistd.h>

#define SUFFIX ".json"

enum {
  VERSION = 1,
  MAX_BYTES = 64 * 1024 * 1024,
  MAX_PROGRAMS = 1000,
  FOLDER_TRIES = 100,
  FOLDER_PAUSE_US = 10000,
};

typedef struct {
  guint format;
  guint version;
  char *client_id;
  guint dropped;
} Header;

static const char *const formats[] = { "watchstand-mqtt-spool", NULL };

static const WsKey header_keys[] = {
  { "format", WS_KEY_ENUM, offsetof(Header, format), WS_KEY_REQUIRED, .choices = formats },
  { "version", WS_KEY_NUMBER, offsetof(Header, version), WS_KEY_REQUIRED, 1, VERSION },
  { "client_id", WS_KEY_TEXT, offsetof(Header, client_id), WS_KEY_REQUIRED },
  { "dropped", WS_KEY_NUMBER, offsetof(Header, dropped), WS_KEY_REQUIRED, 0, G_MAXINT },
  { NULL },
};

char *
ws_spool_make_client_id(void)
{
  return g_strdup_printf("watchstand%08x%05x", g_random_int(), g_random_int() & 0xFFFFF);
}

/* A file of its own, since saving replaces the spool. Returns a descriptor, or -1 with errno. */
static int
lock_file(const char *path)
{
  int fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOCTTY, 0600);
  if (fd < 0 || flock(fd, LOCK_EX | LOCK_NB) == 0)
    return fd;
  int failure = errno;
  close(fd);
  errno = failure;
  return -1;
}

static int
lock_spool(const char *path)
{
  g_autofree char *lock_path = g_strconcat(path, ".lock", NULL);
  return lock_file(lock_path);
}

/* Returns 0 or an errno. */
static int
try_place(WsSpool *self, const char *folder, guint number)
{
  g_autofree char *program = number == 1
                                 ? g_strdup(program_invocation_short_name)
                                 : g_strdup_printf("%s.%u", program_invocation_short_name, number);
  g_autofree char *name = g_strjoin(".", g_get_host_name(), g_get_user_name(), program, NULL);
  g_free(self->name);
  g_free(self->path);
  self->name = ws_topic_escape(name);
  self->path = g_strconcat(folder, "/", self->name, SUFFIX, NULL);
  self->lock_fd = lock_spool(self->path);
  return self->lock_fd >= 0 ? 0 : errno;
}

/* Held while a program chooses its spool or looks into others, so that a spool which is only being
 * looked into is not taken for that of a running program. Returns a descriptor to close, or -1. */
static int
lock_folder(const char *folder)
{
  int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  for (guint i = 0; fd >= 0 && i < FOLDER_TRIES && flock(fd, LOCK_EX | LOCK_NB) != 0; i++)
    g_usleep(FOLDER_PAUSE_US);
  return fd;
}

static void
take_place(WsSpool *self)
{
  g_autofree char *folder = g_build_filename(g_get_user_state_dir(), "watchstand", "mqtt", NULL);
  g_mkdir_with_parents(folder, 0700);
  int folder_fd = lock_folder(folder);
  int failure = EWOULDBLOCK;
  for (guint number = 1; failure == EWOULDBLOCK && number <= MAX_PROGRAMS; number++)
    failure = try_place(self, folder, number);
  if (folder_fd >= 0)
    close(folder_fd);
  if (failure == 0)
    return;
  g_autofree char *name = ws_file_display_name(folder);
  g_set_error(&self->lock_error, WS_ERROR, WS_ERROR_FAILED,
              _("%s cannot be written to: %s. Check its permissions, and start Watchstand again."),
              name, g_strerror(failure));
}

static gboolean
holds_texts(json_object *array)
{
  if (!json_object_is_type(array, json_type_array))
    return FALSE;
  for (gsize i = 0; i < json_object_array_length(array); i++) {
    if (json_object_get_string_len(json_object_array_get_idx(array, i)) == 0)
      return FALSE;
  }
  return TRUE;
}

static const char *
get_text(json_object *array, gsize index)
{
  return json_object_get_string(json_object_array_get_idx(array, index));
}

/* Adds what the file holds, or nothing. Returns its client id, or NULL if it is no spool. */
static char *
absorb(WsSpool *self, const char *path)
{
  g_autoptr(GBytes) contents = ws_file_read(path, MAX_BYTES, NULL);
  if (contents == NULL || g_bytes_get_size(contents) == 0)
    return NULL;
  g_autofree char *text = g_strndup(g_bytes_get_data(contents, NULL), g_bytes_get_size(contents));
  g_autoptr(json_object) root =
      g_utf8_validate(text, -1, NULL) ? ws_json_parse(text, "", NULL, NULL) : NULL;
  json_object *events = json_object_object_get(root, "events");
  json_object *topics = json_object_object_get(root, "alarm_topics");
  Header header = { 0 };
  if (!holds_texts(events) || !holds_texts(topics) ||
      !ws_keys_take(header_keys, root, &header, &(WsPlace){ 0 }, NULL) ||
      !ws_topic_is_prefix(header.client_id)) {
    g_free(header.client_id);
    return NULL;
  }

  self->dropped += header.dropped;
  for (gsize i = 0; i < json_object_array_length(events); i++)
    ws_spool_add_event(self, g_strdup(get_text(events, i)));
  for (gsize i = 0; i < json_object_array_length(topics); i++) {
    const char *topic = get_text(topics, i);
    if (ws_topic_is_plain_text(topic) && strpbrk(topic, "+#") == NULL)
      g_hash_table_add(self->alarm_topics, g_strdup(topic));
  }
  return header.client_id;
}

static void
put_aside(const char *path, GError **error)
{
  g_autofree char *aside = g_strconcat(path, ".damaged", NULL);
  g_autofree char *name = ws_file_display_name(rename(path, aside) == 0 ? aside : path);
  g_set_error(error, WS_ERROR, WS_ERROR_DAMAGED,
              _("The file of alarms that were waiting for the MQTT broker could not be read, so "
                "they were not sent. It is kept as %s."),
              name);
}

WsSpool *
ws_spool_open(GError **error)
{
  WsSpool *self = g_new0(WsSpool, 1);
  self->alarm_topics = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  take_place(self);
  if (self->lock_fd >= 0 && g_file_test(self->path, G_FILE_TEST_EXISTS)) {
    self->client_id = absorb(self, self->path);
    if (self->client_id == NULL)
      put_aside(self->path, error);
  }
  if (self->client_id == NULL)
    self->client_id = ws_spool_make_client_id();
  return self;
}

static GBytes *
serialize(const char *client_id, guint dropped, const GList *events, const GList *topics)
{
  const Header header = { 0, VERSION, (char *) client_id, MIN(dropped, G_MAXINT) };
  g_autoptr(json_object) root = json_object_new_object();
  ws_keys_put(header_keys, root, &header, &header);

  const char *const keys[] = { "events", "alarm_topics" };
  const GList *const lists[] = { events, topics };
  for (gsize i = 0; i < G_N_ELEMENTS(keys); i++) {
    json_object *array = json_object_new_array();
    for (const GList *item = lists[i]; item != NULL; item = item->next)
      json_object_array_add(array, json_object_new_string(item->data));
    json_object_object_add(root, keys[i], array);
  }
  const char *text = ws_json_format_indented(root);
  return g_bytes_new(text, strlen(text));
}

gboolean
ws_spool_save(const WsSpool *self, GError **error)
{
  if (self->lock_error != NULL) {
    g_propagate_error(error, g_error_copy(self->lock_error));
    return FALSE;
  }
  g_autoptr(GList) topics = g_hash_table_get_keys(self->alarm_topics);
  g_autoptr(GBytes) contents = serialize(self->client_id, self->dropped, self->events.head, topics);
  return ws_file_replace_private(self->path, contents, error);
}

/* The orphan is emptied only once ours is on the disk: a crash gives doubles, and loses nothing. */
static void
adopt(WsSpool *self, const char *path)
{
  int lock_fd = lock_spool(path);
  if (lock_fd < 0)
    return;
  guint before = self->events.length + self->dropped + g_hash_table_size(self->alarm_topics);
  g_autofree char *client_id = absorb(self, path);
  guint after = self->events.length + self->dropped + g_hash_table_size(self->alarm_topics);
  if (after != before && ws_spool_save(self, NULL)) {
    g_autoptr(GBytes) empty = serialize(client_id, 0, NULL, NULL);
    ws_file_replace_private(path, empty, NULL);
  }
  close(lock_fd);
}

void
ws_spool_adopt_orphans(WsSpool *self)
{
  g_autofree char *folder = g_path_get_dirname(self->path);
  g_autoptr(GDir) listing = self->lock_fd >= 0 ? g_dir_open(folder, 0, NULL) : NULL;
  if (listing == NULL)
    return;
  int folder_fd = lock_folder(folder);
  for (const char *name; (name = g_dir_read_name(listing)) != NULL;) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    if (g_str_has_suffix(name, SUFFIX))
      adopt(self, path);
  }
  if (folder_fd >= 0)
    close(folder_fd);
}

void
ws_spool_add_event(WsSpool *self, char *payload)
{
  g_queue_push_tail(&self->events, payload);
  if (self->events.length > WS_SPOOL_EVENTS) {
    g_free(g_queue_pop_nth(&self->events, 1));
    self->dropped++;
  }
}

void
ws_spool_free(WsSpool *self)
{
  if (self->lock_fd >= 0)
    close(self->lock_fd);
  g_clear_error(&self->lock_error);
  g_queue_clear_full(&self->events, g_free);
  g_hash_table_unref(self->alarm_topics);
  g_free(self->client_id);
  g_free(self->path);
  g_free(self->name);
  g_free(self);
}
