/* libmosquitto, loaded when it is first needed. It brings OpenSSL with it, which would cost every
 * start time and memory. */
#pragma once

#include <glib.h>
#include <mosquitto.h>
#include <mqtt_protocol.h>

/* Each without its "mosquitto_". */
/* clang-format off */
#define WS_MOSQUITTO_CALLS(X) \
  X(connect) X(connect_callback_set) X(destroy) X(disconnect) X(int_option) X(lib_init) \
  X(log_callback_set) X(loop_misc) X(loop_read) X(loop_write) X(new) X(property_add_int32) \
  X(property_free_all) X(publish_v5) X(publish_v5_callback_set) X(reason_string) X(socket) \
  X(threaded_set) X(tls_set) X(username_pw_set) X(want_write) X(will_set)
/* clang-format on */

typedef struct {
#define WS_MEMBER(name) __typeof__(mosquitto_##name) *(name);
  WS_MOSQUITTO_CALLS(WS_MEMBER)
#undef WS_MEMBER
} WsMosquitto;

/* For any thread. Once loaded, it stays. */
const WsMosquitto *ws_mosquitto_load(GError **error);
