/* One exchange with a device, whatever protocol carries it. */
#pragma once

#include <glib.h>

#define WS_MAX_READ_REGISTERS 125
#define WS_MAX_WRITE_REGISTERS 123

typedef enum {
  WS_READ_REGISTERS,
  WS_WRITE_REGISTERS,
  WS_WRITE_REGISTER, /* one, by Modbus function 6, whose reply is a copy of the request */
} WsOperation;

typedef struct {
  WsOperation operation;
  guint8 unit; /* 0 takes the reply of whichever unit answers */
  guint16 address;
  guint16 count;
  guint16 values[WS_MAX_WRITE_REGISTERS];
  guint16 transaction; /* set by the queue, for protocols that number their requests */
  gboolean brief;      /* waits only a few times as long as replies have been taking */
  gboolean urgent;     /* goes before routine reads */
  gboolean secret;     /* carries a password, so its bytes stay out of traces */
} WsRequest;

typedef enum {
  WS_REPLY_DONE,
  WS_REPLY_REFUSED, /* the device answered with `code`; the line is sound */
  WS_REPLY_NONE,    /* nothing usable came. A write may still have been carried out */
} WsReplyStatus;

/* The Modbus exception codes that are told apart. */
typedef enum {
  WS_REFUSAL_FUNCTION = 1,
  WS_REFUSAL_ADDRESS = 2,
  WS_REFUSAL_VALUE = 3,
  WS_REFUSAL_FAILURE = 4,
  WS_REFUSAL_WORKING = 5,
  WS_REFUSAL_BUSY = 6,
  WS_REFUSAL_NO_PATH = 10,
  WS_REFUSAL_NO_TARGET = 11,
} WsRefusal;

typedef struct {
  WsReplyStatus status;
  guint8 unit;
  guint8 code;
  guint16 values[WS_MAX_READ_REGISTERS];
} WsReply;

/* "read 42 at 0x201 from 1", for traces. */
char *ws_request_describe(const WsRequest *self);

/* Whether the request itself was turned down, so that asking again would not help. */
gboolean ws_reply_is_rejection(const WsReply *self);

/* "exception 2, no such register", translated. */
char *ws_reply_describe_refusal(const WsReply *self);

/* Text is stored with its first byte in the high half of the first register. */
void ws_registers_to_bytes(const guint16 *registers, gsize count, guint8 *bytes);

/* Pads with zeros, and cuts off what does not fit. */
void ws_registers_from_text(guint16 *registers, gsize count, const char *text);
