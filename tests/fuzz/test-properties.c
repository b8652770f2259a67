/* Rules that hold for any input, tried on inputs from a fixed seed. */
#include <glib/gstdio.h>

#include "protocol/modbus-rtu.h"
#include "protocol/modbus-tcp.h"
#include "protocol/receiver.h"
#include "sites/site-list.h"

enum {
  SEED = 1999,
  FRAME_ROUNDS = 4000,
  LIST_ROUNDS = 60,
};

static guint
pick(GRand *dice, guint low, guint high)
{
  return (guint) g_rand_int_range(dice, (gint32) low, (gint32) high + 1);
}

static void
append_byte(GByteArray *bytes, guint byte)
{
  g_byte_array_append(bytes, (const guint8[]){ byte & 0xFF }, 1);
}

static void
append_word(GByteArray *bytes, guint word)
{
  append_byte(bytes, word >> 8);
  append_byte(bytes, word);
}

/* As the Modbus specification lays it out. */
static GByteArray *
build_reply(const WsCodec *codec, const WsRequest *request, const guint16 *values)
{
  GByteArray *frame = g_byte_array_new();
  if (codec == &ws_modbus_tcp) {
    append_word(frame, request->transaction);
    append_word(frame, 0);
    append_word(frame, 3 + 2U * request->count);
  }
  append_byte(frame, request->unit);
  append_byte(frame, 3);
  append_byte(frame, 2U * request->count);
  for (guint i = 0; i < request->count; i++)
    append_word(frame, values[i]);
  if (codec == &ws_modbus_rtu)
    append_word(frame, GUINT16_SWAP_LE_BE(ws_modbus_crc(frame->data, frame->len)));
  return frame;
}

/* Often the very bytes that a reply starts with. */
static void
append_noise(GRand *dice, GByteArray *stream, const GByteArray *reply)
{
  for (guint left = pick(dice, 0, 6); left > 0; left--)
    append_byte(stream, g_rand_boolean(dice) ? reply->data[pick(dice, 0, 2)] : pick(dice, 0, 255));
}

/* TCP has a check of its own, so there a frame can be cut off but not altered. */
static void
damage(GRand *dice, const WsCodec *codec, GByteArray *reply)
{
  guint at = pick(dice, 0, reply->len - 1);
  if (codec == &ws_modbus_tcp || g_rand_boolean(dice))
    g_byte_array_set_size(reply, at);
  else
    reply->data[at] ^= pick(dice, 1, 255);
}

static guint
take_replies(WsReceiver *receiver, gboolean ended, const WsRequest *request, const guint16 *values)
{
  guint replies = 0;
  for (WsPiece piece; ws_receiver_next(receiver, ended, &piece) != WS_PIECE_NOTHING;) {
    if (piece.kind != WS_PIECE_REPLY)
      continue;
    replies++;
    g_assert_cmpint(piece.reply.status, ==, WS_REPLY_DONE);
    g_assert_cmpmem(piece.reply.values, request->count * sizeof *values, values,
                    request->count * sizeof *values);
  }
  return replies;
}

static void
test_frame_sent_or_none(gconstpointer codec)
{
  g_autoptr(GRand) dice = g_rand_new_with_seed(SEED);
  for (guint round = 0; round < FRAME_ROUNDS; round++) {
    WsRequest request = { WS_READ_REGISTERS, pick(dice, 1, 255), pick(dice, 0, 0xFF00),
                          pick(dice, 1, WS_MAX_READ_REGISTERS),
                          .transaction = codec == &ws_modbus_tcp ? pick(dice, 0, 0xFFFF) : 0 };
    guint16 values[WS_MAX_READ_REGISTERS];
    for (guint i = 0; i < request.count; i++)
      values[i] = pick(dice, 0, 0xFFFF);

    g_autoptr(WsReceiver) receiver = ws_receiver_new(codec);
    const GByteArray *sent = ws_receiver_expect(receiver, &request, 0, 1);
    g_autoptr(GByteArray) reply = build_reply(codec, &request, values);
    g_autoptr(GByteArray) stream = g_byte_array_new();
    gboolean damaged = round % 2 == 1;
    if (codec == &ws_modbus_rtu && g_rand_boolean(dice))
      g_byte_array_append(stream, sent->data, sent->len);
    append_noise(dice, stream, reply);
    if (damaged)
      damage(dice, codec, reply);
    g_byte_array_append(stream, reply->data, reply->len);
    if (!damaged)
      append_noise(dice, stream, reply);

    guint replies = 0;
    for (guint at = 0, size = 0; at < stream->len; at += size) {
      size = pick(dice, 1, MIN(stream->len - at, 40));
      ws_receiver_feed(receiver, stream->data + at, size);
      replies += take_replies(receiver, FALSE, &request, values);
    }
    replies += take_replies(receiver, TRUE, &request, values);
    g_assert_cmpuint(replies, ==, damaged ? 0 : 1);
  }
}

/* Starts and ends with `mark`, which keeps names apart and spaces inside. */
static void
set_text(GRand *dice, char **text, guint mark, guint pieces, gboolean any)
{
  static const char *const parts[] = { "a", "Z", " ", "\"", "\\", "/",  "é",  "語",
                                       "🔌", "{", ",", "%s", "\n", "\t", "\r", "\x01" };
  GString *made = g_string_new(NULL);
  g_string_append_printf(made, "%u", mark);
  for (guint left = pick(dice, 0, pieces); left > 0; left--)
    g_string_append(made, parts[pick(dice, 0, any ? G_N_ELEMENTS(parts) - 1 : 11)]);
  g_string_append_printf(made, "%u", mark);
  g_free(*text);
  *text = g_string_free(made, FALSE);
}

static WsConnection *
make_connection(GRand *dice)
{
  WsConnection *self = ws_connection_new();
  self->method = pick(dice, 0, WS_METHOD_TCP);
  self->protocol = pick(dice, 0, WS_PROTOCOL_DF1);
  self->settings = (WsPortSettings){ ws_baud_rates[pick(dice, 0, WS_N_BAUD_RATES - 1)],
                                     pick(dice, 7, 8),
                                     pick(dice, 1, 2),
                                     pick(dice, 0, WS_PARITY_SPACE),
                                     pick(dice, 0, WS_SIGNAL_RS485),
                                     pick(dice, 0, WS_RTS_LOW) };
  self->tcp_port = pick(dice, 1, G_MAXUINT16);
  self->bypass = g_rand_boolean(dice);
  self->timeout_ms = pick(dice, 0, 60000);
  self->dialing = pick(dice, 0, WS_DIAL_PULSE);
  self->redials = pick(dice, 0, WS_MAX_REDIALS);
  self->idle_seconds = pick(dice, 0, WS_MAX_CALL_SECONDS);
  self->round_seconds = pick(dice, 0, WS_MAX_CALL_SECONDS);
  set_text(dice, &self->port, 0, 8, FALSE);
  set_text(dice, &self->host, 0, 8, FALSE);
  return self;
}

static WsSite *
make_site(GRand *dice, guint number)
{
  WsSite *self = ws_site_new("");
  set_text(dice, &self->name, number, 4, FALSE);
  set_text(dice, &self->password, 0, 4, TRUE);
  set_text(dice, &self->description, 0, 30, TRUE);
  set_text(dice, &self->phone, 0, 5, TRUE);
  self->cim_id = pick(dice, 0, WS_MAX_ADDRESS);
  self->connection = g_rand_boolean(dice) ? make_connection(dice) : NULL;
  for (guint left = pick(dice, 0, WS_MAX_CIM_CONTROLLERS); left > 0; left--) {
    WsController *controller = ws_controller_new(left * 25 + pick(dice, 0, 5),
                                                 g_rand_boolean(dice) ? "mec20" : "tsc800", "");
    set_text(dice, &controller->description, 0, 10, TRUE);
    g_ptr_array_add(self->controllers, controller);
  }
  return self;
}

static void
describe_connection(GString *text, const WsConnection *self)
{
  if (self == NULL)
    return;
  g_autofree char *settings = ws_port_settings_describe(&self->settings);
  g_string_append_printf(text, "<%u|%u|%s|%u|%s|%s|%u|%d|%u|%u|%u|%u|%u>", self->method,
                         self->protocol, settings, self->settings.rts, self->port, self->host,
                         self->tcp_port, self->bypass, self->timeout_ms, self->dialing,
                         self->redials, self->idle_seconds, self->round_seconds);
}

static char *
describe(const WsSiteList *list)
{
  GString *text = g_string_new(list->auto_answer.log_file);
  g_string_append_printf(text, "|%d|%u", list->auto_answer.enabled, list->auto_answer.rings);
  describe_connection(text, list->connection);
  for (guint i = 0; i < list->sites->len; i++) {
    const WsSite *site = list->sites->pdata[i];
    g_string_append_printf(text, "[%s|%s|%s|%s|%u]", site->name, site->password, site->description,
                           site->phone, site->cim_id);
    describe_connection(text, site->connection);
    for (guint j = 0; j < site->controllers->len; j++) {
      const WsController *controller = site->controllers->pdata[j];
      g_string_append_printf(text, "(%u|%s|%s)", controller->address, controller->type,
                             controller->description);
    }
  }
  return g_string_free(text, FALSE);
}

static void
test_list_survives(void)
{
  g_autoptr(GRand) dice = g_rand_new_with_seed(SEED);
  g_autofree char *folder = g_dir_make_tmp(NULL, NULL);
  g_autofree char *path = g_build_filename(folder, "sites.ths", NULL);
  for (guint round = 0; round < LIST_ROUNDS; round++) {
    g_autoptr(GError) error = NULL;
    g_autoptr(WsSiteList) list = ws_site_list_new();
    list->connection = make_connection(dice);
    list->auto_answer.enabled = g_rand_boolean(dice);
    list->auto_answer.rings = pick(dice, 1, WS_MAX_RINGS);
    set_text(dice, &list->auto_answer.log_file, 0, 10, TRUE);
    for (guint left = pick(dice, 0, 9); left > 0; left--)
      g_ptr_array_add(list->sites, make_site(dice, left));

    ws_site_list_save(list, path, &error);
    g_assert_no_error(error);
    g_autoptr(WsSiteList) loaded = ws_site_list_load(path, &error);
    g_assert_no_error(error);
    g_autofree char *before = describe(list);
    g_autofree char *after = describe(loaded);
    g_assert_cmpstr(after, ==, before);
  }
  g_assert_no_errno(g_remove(path));
  g_assert_no_errno(g_remove(folder));
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_data_func("/properties/modbus-rtu", &ws_modbus_rtu, test_frame_sent_or_none);
  g_test_add_data_func("/properties/modbus-tcp", &ws_modbus_tcp, test_frame_sent_or_none);
  g_test_add_func("/properties/site-list", test_list_survives);
  return g_test_run();
}
