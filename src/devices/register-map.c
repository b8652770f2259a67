#include "devices/register-map.h"

#include <glib/gi18n.h>

#include "model/text.h"
#include "protocol/request.h"

struct WsRegisters {
  guint first;
  guint count;
  guint16 *values;
  guint8 *known;
};

WsRegisters *
ws_registers_new(const WsRegisterMap *map)
{
  WsRegisters *self = g_new0(WsRegisters, 1);
  self->first = map->blocks[0].address;
  for (const WsBlock *block = map->blocks; block->count > 0; block++)
    self->count = block->address + block->count - self->first;
  self->values = g_new0(guint16, self->count);
  self->known = g_new0(guint8, self->count);
  return self;
}

void
ws_registers_free(WsRegisters *self)
{
  g_free(self->values);
  g_free(self->known);
  g_free(self);
}

static gboolean
covers(const WsRegisters *self, guint address, guint count)
{
  return address >= self->first && address + count <= self->first + self->count;
}

void
ws_registers_store(WsRegisters *self, guint address, guint count, const guint16 *values)
{
  g_return_if_fail(covers(self, address, count));
  memcpy(self->values + (address - self->first), values, count * sizeof *values);
  memset(self->known + (address - self->first), TRUE, count);
}

void
ws_registers_forget(WsRegisters *self)
{
  memset(self->known, FALSE, self->count);
}

void
ws_registers_copy_from(WsRegisters *self, const WsRegisters *other, guint address)
{
  g_return_if_fail(covers(self, address, 1));
  guint skipped = address - self->first;
  gsize count = self->count - skipped;
  memcpy(self->values + skipped, other->values + skipped, count * sizeof *self->values);
  memcpy(self->known + skipped, other->known + skipped, count);
}

gboolean
ws_registers_are_known(const WsRegisters *self, guint address, guint count)
{
  return covers(self, address, count) &&
         memchr(self->known + (address - self->first), FALSE, count) == NULL;
}

guint16
ws_registers_get(const WsRegisters *self, guint address)
{
  return ws_registers_are_known(self, address, 1) ? self->values[address - self->first] : 0;
}

char *
ws_registers_get_text(const WsRegisters *self, guint address, guint count)
{
  guint8 bytes[2 * WS_MAX_READ_REGISTERS];
  if (count > WS_MAX_READ_REGISTERS || !ws_registers_are_known(self, address, count))
    return NULL;
  ws_registers_to_bytes(self->values + (address - self->first), count, bytes);
  return ws_text_from_device(bytes, (gsize) 2 * count);
}

guint
ws_field_width(const WsField *field)
{
  if (field->encoding == WS_TEXT)
    return field->length;
  return field->encoding == WS_U32 ? 2 : 1;
}

static void
set_choice(WsPoint *point, const WsChoice *choices, guint code)
{
  guint index = 0;
  while (index < code && choices[index].id != NULL)
    index++;
  const WsChoice *choice = &choices[index];

  point->kind = WS_POINT_CHOICE;
  point->number = code;
  if (choice->id != NULL) {
    point->text = g_strdup(choice->id);
    point->text_label = g_strdup(_(choice->label));
  } else {
    point->text = g_strdup_printf("unknown-%u", code);
    point->text_label = g_strdup_printf(_("Unknown (%u)"), code);
  }
}

static void
set_number(WsPoint *point, double raw, guint decimals)
{
  double scale = 1;
  for (guint i = 0; i < decimals; i++)
    scale *= 10;
  point->kind = WS_POINT_NUMBER;
  point->number = raw / scale;
  point->decimals = decimals;
}

static void
set_value(WsPoint *point, const WsField *field, const WsRegisters *registers)
{
  guint raw = ws_registers_get(registers, field->address);
  if (field->mask != 0)
    raw = (raw & field->mask) >> g_bit_nth_lsf(field->mask, -1);

  switch (field->encoding) {
  case WS_U16:
    set_number(point, raw, field->decimals);
    break;
  case WS_S16:
    set_number(point, (gint16) raw, field->decimals);
    break;
  case WS_U32:
    set_number(point, raw << 16 | ws_registers_get(registers, field->address + 1), field->decimals);
    break;
  case WS_FLAG:
    point->kind = WS_POINT_FLAG;
    point->number = raw != 0;
    break;
  case WS_CHOICE:
    set_choice(point, field->choices, raw);
    break;
  case WS_TEXT:
    point->kind = WS_POINT_TEXT;
    point->text = ws_registers_get_text(registers, field->address, field->length);
    break;
  case WS_VERSION:
    point->kind = WS_POINT_TEXT;
    point->text = g_strdup_printf("%u.%u", raw >> 8, raw & 0xFF);
    break;
  }
}

/* A point whose meaning hangs on a register that could not be read is left out. */
static gboolean
holds(const WsCondition *condition, const WsRegisters *registers)
{
  return condition->mask == 0 ||
         (ws_registers_are_known(registers, condition->address, 1) &&
          (ws_registers_get(registers, condition->address) & condition->mask) == condition->value);
}

static gboolean
is_valid(const WsField *field, const WsRegisters *registers)
{
  return ws_registers_are_known(registers, field->address, ws_field_width(field)) &&
         (field->failed == 0 || ws_registers_get(registers, field->address) != field->failed);
}

static WsPoint
new_point(const WsReading *reading, const char *name, const char *label)
{
  return (WsPoint){ .name = name, .label = _(label), .time = reading->time };
}

void
ws_fields_decode(const WsField *fields, const WsRegisters *registers, WsReading *reading)
{
  for (const WsField *field = fields; field->name != NULL; field++) {
    if (!holds(&field->when, registers))
      continue;
    WsPoint point = new_point(reading, field->name, field->label);
    point.unit = field->unit;
    point.quality = is_valid(field, registers) ? WS_QUALITY_GOOD : WS_QUALITY_INVALID;
    set_value(&point, field, registers);
    g_array_append_val(reading->points, point);
  }
}

void
ws_add_flag(WsReading *reading, const char *name, const char *label, gboolean value)
{
  WsPoint point = new_point(reading, name, label);
  point.kind = WS_POINT_FLAG;
  point.number = value != FALSE;
  g_array_append_val(reading->points, point);
}

void
ws_add_choice(WsReading *reading, const char *name, const char *label, const WsChoice *choices,
              guint code)
{
  WsPoint point = new_point(reading, name, label);
  set_choice(&point, choices, code);
  g_array_append_val(reading->points, point);
}
