/* A device's registers as a table, and the one decoder that turns them into points. */
#pragma once

#include "model/reading.h"

typedef enum {
  WS_U16,
  WS_S16,
  WS_U32,     /* high word first */
  WS_FLAG,    /* set if any bit of the mask is */
  WS_CHOICE,  /* the masked bits, as an index into `choices` */
  WS_TEXT,    /* `length` registers */
  WS_VERSION, /* major in the high byte, minor in the low */
} WsEncoding;

/* Holds when the masked bits of a register equal `value`. An empty one always holds. */
typedef struct {
  guint16 address;
  guint16 mask;
  guint16 value;
} WsCondition;

typedef struct {
  const char *name;
  guint16 address;
  WsEncoding encoding;
  const char *label;
  guint decimals;
  const char *unit;
  guint16 mask; /* 0 for the whole register */
  guint16 length;
  const WsChoice *choices;
  guint16 failed;   /* the value that a failed sender gives, or 0 if there is none */
  WsCondition when; /* otherwise the point is left out */
} WsField;

/* Registers that the manual lists together, so that they can be read in one request. */
typedef struct {
  guint16 address;
  guint16 count;
} WsBlock;

typedef struct {
  const WsBlock *blocks; /* in order of address, ending with an empty row */
  const WsField *fields; /* ending with an empty row; or NULL */
  guint16 longest_read;
  gboolean first_block_vital; /* if the device refuses that one, it will refuse them all */
  guint16 tail;               /* the first of the blocks that a short read leaves out, or 0 */
} WsRegisterMap;

/* The values read for a map. A register that was not read is unknown, and counts as zero. */
typedef struct WsRegisters WsRegisters;

WsRegisters *ws_registers_new(const WsRegisterMap *map);
void ws_registers_free(WsRegisters *self);
void ws_registers_store(WsRegisters *self, guint address, guint count, const guint16 *values);
void ws_registers_forget(WsRegisters *self);

/* Takes over the registers from `address` to the end. Both must be of one map. */
void ws_registers_copy_from(WsRegisters *self, const WsRegisters *other, guint address);

gboolean ws_registers_are_known(const WsRegisters *self, guint address, guint count);
guint16 ws_registers_get(const WsRegisters *self, guint address);
char *ws_registers_get_text(const WsRegisters *self, guint address, guint count);

/* How many registers the field takes. */
guint ws_field_width(const WsField *field);

/* Adds a point for each field that applies, with the reading's time. One whose registers are
 * unknown is invalid. */
void ws_fields_decode(const WsField *fields, const WsRegisters *registers, WsReading *reading);

/* Adds a point that a driver has worked out itself. `name` and `label` are static. */
void ws_add_flag(WsReading *reading, const char *name, const char *label, gboolean value);
void ws_add_choice(WsReading *reading, const char *name, const char *label, const WsChoice *choices,
                   guint code);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsRegisters, ws_registers_free)
