/* The slave's side of Modbus RTU framing. It shares nothing with src/protocol, so that one mistake
 * cannot pass on both ends of the line. */
#pragma once

#include <glib.h>

#define WS_SIM_MAX_REGISTERS 125
#define WS_SIM_CRC_BYTES 2

typedef enum {
  WS_SIM_FUNCTION_READ = 3,
  WS_SIM_FUNCTION_WRITE = 16,
} WsSimFunction;

/* The refusals have the values of their exception codes. */
typedef enum {
  WS_SIM_ANSWER_DONE = 0,
  WS_SIM_ANSWER_BAD_FUNCTION = 1,
  WS_SIM_ANSWER_BAD_ADDRESS = 2,
  WS_SIM_ANSWER_BAD_VALUE = 3,
  WS_SIM_ANSWER_COLLISION, /* several devices spoke at once */
  WS_SIM_ANSWER_SILENCE,
} WsSimAnswer;

typedef struct {
  guint unit;
  guint function;
  guint start;
  guint count;                          /* 0 if the frame's own count is not allowed */
  guint16 values[WS_SIM_MAX_REGISTERS]; /* those to write, or those that were read */
} WsSimRequest;

/* The length of the request that `bytes` begin with, or 0 if it is cut short or damaged. */
gsize ws_sim_modbus_parse(const guint8 *bytes, gsize length, WsSimRequest *request);

void ws_sim_modbus_append_crc(GByteArray *frame);

/* Empty for WS_SIM_ANSWER_SILENCE. */
GByteArray *ws_sim_modbus_reply(const WsSimRequest *request, WsSimAnswer answer);

/* What the line carries when two devices each give their answer to one request. */
WsSimAnswer ws_sim_answers_combine(WsSimAnswer a, WsSimAnswer b);

/* Whether the request stays within `count` registers from `first`. */
gboolean ws_sim_request_is_within(const WsSimRequest *request, guint first, guint count);

/* A register from its high and low bytes. */
guint16 ws_sim_pack(guint high, guint low);

/* Text in `count` registers, high byte first. */
void ws_sim_put_text(guint16 *registers, gsize count, const char *text, char padding);
char *ws_sim_get_text(const guint16 *registers, gsize count);
