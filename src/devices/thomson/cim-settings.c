#include "devices/thomson/cim-registers.h"

#include <glib/gi18n.h>

#include "line/hayes.h"
#include "model/error.h"

typedef enum {
  FORM_PLAIN,
  FORM_HIGH_BYTE,
  FORM_LOW_BYTE,
  FORM_PHONE,
  FORM_LINK_PROTOCOL,
  FORM_HEX,
  FORM_VERSION, /* two registers */
} Form;

typedef struct {
  WsSetting setting;
  guint16 address;
  guint16 length; /* of a text, in registers */
  guint factory;
  const char *factory_text;
  Form form;
} Row;

/* clang-format off */
static const WsChoice speeds[] = {
  { "57600", "57600" }, { "38400", "38400" }, { "19200", "19200" }, { "14400", "14400" },
  { "9600", "9600" }, { "4800", "4800" }, { "2400", "2400" }, { "1200", "1200" },
  { 0 },
};

static const WsChoice parities[] = {
  { "odd", N_("Odd") }, { "even", N_("Even") }, { "none", N_("None") }, { "mark", N_("Mark") },
  { "space", N_("Space") },
  { 0 },
};

static const WsChoice signals[] = {
  { "rs232", N_("RS-232/Modem") }, { "rs422", "RS-422" }, { "rs485", "RS-485" },
  { "auto-detect", N_("Auto-detect") },
  { 0 },
};

#define NUMBER WS_POINT_NUMBER
#define FLAG   WS_POINT_FLAG
#define CHOICE WS_POINT_CHOICE
#define TEXT   WS_POINT_TEXT
#define FIXED  .flags = WS_SETTING_READ_ONLY
#define SECRET .flags = WS_SETTING_SECRET

/* In the order of writing: last come those that change the way in. */
static const Row rows[] = {
  { { "callout.1.number",    N_("Phone number 1"), TEXT, 0, 32 }, 0x600, 17, .form = FORM_PHONE },
  { { "callout.1.attempts",  N_("Attempts for number 1"), NUMBER, 0, 9 }, 0x611, .factory = 3 },
  { { "callout.2.number",    N_("Phone number 2"), TEXT, 0, 32 }, 0x612, 17, .form = FORM_PHONE },
  { { "callout.2.attempts",  N_("Attempts for number 2"), NUMBER, 0, 9 }, 0x623, .factory = 3 },
  { { "callout.3.number",    N_("Phone number 3"), TEXT, 0, 32 }, 0x624, 17, .form = FORM_PHONE },
  { { "callout.3.attempts",  N_("Attempts for number 3"), NUMBER, 0, 9 }, 0x635, .factory = 3 },
  { { "callout.all-numbers", N_("Call all numbers"), FLAG }, 0x144 },
  { { "callout.enabled",     N_("Callout enabled"), FLAG }, 0x143 },

  { { "port2.baud",      N_("Baud rate"), CHOICE, 2, 7, speeds }, 0x100, .factory = 4 },
  { { "port2.data-bits", N_("Data bits"), NUMBER, 7, 8 }, 0x101, .factory = 8 },
  { { "port2.stop-bits", N_("Stop bits"), NUMBER, 1, 2 }, 0x102, .factory = 1 },
  { { "port2.parity",    N_("Parity"), CHOICE, 0, 4, parities }, 0x103, .factory = 2 },
  { { "port2.receive-timeout", N_("Receive timeout"), NUMBER, 0, 65535, .unit = "ms" }, 0x104,
    .factory = 20 },
  { { "port2.signal",    N_("Signal type"), CHOICE, 0, 3, signals }, 0x105, .factory = 3 },

  { { "port3.baud",      N_("Baud rate"), CHOICE, 0, 7, speeds, FIXED }, 0x120 },
  { { "port3.data-bits", N_("Data bits"), NUMBER, 7, 8, FIXED }, 0x121 },
  { { "port3.stop-bits", N_("Stop bits"), NUMBER, 1, 2, FIXED }, 0x122 },
  { { "port3.parity",    N_("Parity"), CHOICE, 0, 4, parities, FIXED }, 0x123 },
  { { "port3.receive-timeout", N_("Receive timeout"), NUMBER, 0, 65535, .unit = "ms", FIXED },
    0x124 },
  { { "port3.signal",    N_("Signal type"), CHOICE, 0, 2, signals, FIXED }, 0x125 },

  { { "version.device",        N_("Device"), TEXT, FIXED }, 0x1A1, 2 },
  { { "version.serial-number", N_("Serial number"), TEXT, FIXED }, 0x1A4, 4, .form = FORM_HEX },
  { { "version.ths-software",  N_("THS software"), TEXT, FIXED }, 0x1A8, 2, .form = FORM_VERSION },
  { { "version.ths-protocol",  N_("THS protocol"), TEXT, FIXED }, 0x1AA, 2, .form = FORM_VERSION },
  { { "version.modbus-software", N_("Modbus software"), TEXT, FIXED }, 0x1AC, 2,
    .form = FORM_VERSION },
  { { "version.modbus-protocol", N_("Modbus protocol"), TEXT, FIXED }, 0x1AE, 2,
    .form = FORM_VERSION },

  { { "poll.lowest",  N_("Lowest address polled"), NUMBER, 0, 255 }, 0x142,
    .form = FORM_LOW_BYTE },
  { { "poll.highest", N_("Highest address polled"), NUMBER, 1, 255 }, 0x142, .factory = 255,
    .form = FORM_HIGH_BYTE },
  { { "cim.response-delay", N_("Response delay"), NUMBER, 0, 5000, .unit = "ms" }, 0x141,
    .factory = 30 },

  { { "site.name",         N_("Site name"), TEXT, 1, 16 }, 0x150, 9, .factory_text = "site" },
  { { "site.ths-password", N_("THS password"), TEXT, 0, 16, SECRET }, 0x159, 9,
    .factory_text = "user" },
  { { "site.password",     N_("Modbus password"), TEXT, 0, 16, SECRET }, 0x162, 9,
    .factory_text = "user" },
  { { "port2.fixed-modbus", N_("Fixed Modbus mode"), FLAG }, WS_CIM_LOGIN,
    .form = FORM_LINK_PROTOCOL },
  { { "cim.id", N_("CIM ID"), NUMBER, 1, 247 }, 0x140, .factory = 1 },
};

static const WsBlock blocks[] = {
  { 0x100, 6 }, { 0x120, 6 }, { 0x140, 5 }, { 0x150, 9 }, { 0x159, 9 }, { 0x162, 9 },
  { WS_CIM_LOGIN, 1 }, { 0x1A0, 16 },
  { 0x600, 17 }, { 0x611, 1 }, { 0x612, 17 }, { 0x623, 1 }, { 0x624, 17 }, { 0x635, 1 },
  { 0 },
};
/* clang-format on */

const WsRegisterMap ws_cim_settings_map = { blocks, NULL, WS_MAX_READ_REGISTERS, TRUE };

const WsSetting *
ws_cim_setting_nth(guint index)
{
  return index < G_N_ELEMENTS(rows) ? &rows[index].setting : NULL;
}

const WsSetting *
ws_cim_setting_find(const char *name)
{
  for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
    if (g_str_equal(rows[i].setting.name, name))
      return &rows[i].setting;
  }
  return NULL;
}

static GVariant *
value_of_code(const WsSetting *setting, guint code)
{
  if (setting->kind == FLAG)
    return g_variant_new_boolean(code != 0);
  if (setting->kind == NUMBER)
    return g_variant_new_uint32(code);
  for (guint i = 0; setting->choices[i].id != NULL; i++) {
    if (i == code)
      return g_variant_new_string(setting->choices[i].id);
  }
  return g_variant_new_printf("unknown-%u", code);
}

/* G_MAXUINT for a choice that does not exist. */
static guint
code_of_value(const WsSetting *setting, GVariant *value)
{
  if (setting->kind == FLAG)
    return g_variant_get_boolean(value) ? 1 : 0;
  if (setting->kind == NUMBER)
    return g_variant_get_uint32(value);
  for (guint i = 0; setting->choices[i].id != NULL; i++) {
    if (g_str_equal(setting->choices[i].id, g_variant_get_string(value, NULL)))
      return i;
  }
  return G_MAXUINT;
}

static GVariant *
decode(const Row *row, const WsRegisters *registers)
{
  guint first = ws_registers_get(registers, row->address);
  guint second = ws_registers_get(registers, row->address + 1);
  switch (row->form) {
  case FORM_HIGH_BYTE:
    return value_of_code(&row->setting, first >> 8);
  case FORM_LOW_BYTE:
    return value_of_code(&row->setting, first & 0xFF);
  case FORM_LINK_PROTOCOL:
    return g_variant_new_boolean(first == WS_CIM_FIXED_MODBUS);
  case FORM_VERSION:
    return g_variant_new_printf("%u.%u", first, second);
  case FORM_HEX:
    return g_variant_new_printf("%04X%04X%04X%04X", first, second,
                                ws_registers_get(registers, row->address + 2),
                                ws_registers_get(registers, row->address + 3));
  case FORM_PLAIN:
  case FORM_PHONE:
    break;
  }
  if (row->setting.kind == TEXT)
    return g_variant_new_take_string(ws_registers_get_text(registers, row->address, row->length));
  return value_of_code(&row->setting, first);
}

static GVariant *
end_values(GVariantBuilder *values)
{
  return g_variant_ref_sink(g_variant_builder_end(values));
}

GVariant *
ws_cim_settings_decode(const WsRegisters *registers)
{
  GVariantBuilder values = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE_VARDICT);
  for (const Row *row = rows; row < rows + G_N_ELEMENTS(rows); row++) {
    if (ws_registers_are_known(registers, row->address, MAX(row->length, 1)))
      g_variant_builder_add(&values, "{sv}", row->setting.name, decode(row, registers));
  }
  return end_values(&values);
}

GVariant *
ws_cim_settings_factory(void)
{
  GVariantBuilder values = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE_VARDICT);
  for (const Row *row = rows; row < rows + G_N_ELEMENTS(rows); row++) {
    const char *text = row->factory_text != NULL ? row->factory_text : "";
    if ((row->setting.flags & WS_SETTING_READ_ONLY) == 0)
      g_variant_builder_add(&values, "{sv}", row->setting.name,
                            row->setting.kind == TEXT ? g_variant_new_string(text)
                                                      : value_of_code(&row->setting, row->factory));
  }
  return end_values(&values);
}

static GVariant *
look_up(GVariant *values, const char *name)
{
  return values != NULL ? g_variant_lookup_value(values, name, NULL) : NULL;
}

/* Those of `values` that are not flagged as `unwanted`, and that `others` does not have too. */
static GVariant *
select_values(GVariant *values, WsSettingFlags unwanted, GVariant *others)
{
  GVariantBuilder chosen = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE_VARDICT);
  for (const Row *row = rows; row < rows + G_N_ELEMENTS(rows); row++) {
    g_autoptr(GVariant) value = look_up(values, row->setting.name);
    g_autoptr(GVariant) other = look_up(others, row->setting.name);
    if (value != NULL && (row->setting.flags & unwanted) == 0 &&
        (other == NULL || !g_variant_equal(value, other)))
      g_variant_builder_add(&chosen, "{sv}", row->setting.name, value);
  }
  return end_values(&chosen);
}

GVariant *
ws_cim_settings_diff(GVariant *present, GVariant *wanted)
{
  return select_values(wanted, WS_SETTING_READ_ONLY, present);
}

GVariant *
ws_cim_settings_without_secrets(GVariant *values)
{
  return select_values(values, WS_SETTING_SECRET, NULL);
}

/* These return what is wrong, or NULL. */

static char *
judge_text(const Row *row, const char *text)
{
  const WsSetting *setting = &row->setting;
  gsize length = strlen(text);
  for (const char *at = text; *at != '\0'; at++) {
    if (!g_ascii_isprint(*at))
      return g_strdup(_("Use only plain letters, digits and signs, without accents."));
  }
  if (length < setting->min || length > setting->max)
    return g_strdup_printf(_("Use from %u to %u characters."), setting->min, setting->max);
  if (length > 0 && (text[0] == ' ' || text[length - 1] == ' '))
    return g_strdup(_("Remove the space at its start or end."));

  g_autoptr(GError) error = NULL;
  if (row->form == FORM_PHONE && length > 0)
    g_free(ws_hayes_dial_string(text, &error));
  return error != NULL ? g_strdup(error->message) : NULL;
}

static char *
judge(const Row *row, GVariant *value)
{
  static const char *const types[] = { [NUMBER] = "u", [FLAG] = "b", [CHOICE] = "s", [TEXT] = "s" };
  const WsSetting *setting = &row->setting;
  if (!g_str_equal(g_variant_get_type_string(value), types[setting->kind]))
    return g_strdup(_("The value is of the wrong kind."));
  if (setting->kind == TEXT)
    return judge_text(row, g_variant_get_string(value, NULL));

  guint code = code_of_value(setting, value);
  if (setting->kind == FLAG || (code >= setting->min && code <= setting->max))
    return NULL;
  if (setting->kind == NUMBER)
    return g_strdup_printf(_("Use a number from %u to %u."), setting->min, setting->max);

  g_autoptr(GString) ids = g_string_new(NULL);
  for (guint i = setting->min; i <= setting->max; i++)
    g_string_append_printf(ids, "%s%s", ids->len > 0 ? ", " : "", setting->choices[i].id);
  return g_strdup_printf(_("Use one of these: %s."), ids->str);
}

static guint
get_number(GVariant *changes, GVariant *present, const char *name, guint fallback)
{
  guint32 number = fallback;
  if (!g_variant_lookup(changes, name, "u", &number) && present != NULL)
    g_variant_lookup(present, name, "u", &number);
  return number;
}

gboolean
ws_cim_settings_check(GVariant *changes, GVariant *present, const WsSetting **culprit,
                      GError **error)
{
  gboolean crossed = get_number(changes, present, "poll.lowest", 0) >
                     get_number(changes, present, "poll.highest", G_MAXUINT);

  for (const Row *row = rows; row < rows + G_N_ELEMENTS(rows); row++) {
    g_autoptr(GVariant) value = look_up(changes, row->setting.name);
    if (value == NULL || (row->setting.flags & WS_SETTING_READ_ONLY) != 0)
      continue;
    g_autofree char *flaw = judge(row, value);
    if (flaw == NULL && crossed && g_str_has_prefix(row->setting.name, "poll."))
      flaw = g_strdup(_("The lowest address must not be above the highest."));
    if (flaw == NULL)
      continue;
    if (culprit != NULL)
      *culprit = &row->setting;
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID, _("%s: %s"), _(row->setting.label), flaw);
    return FALSE;
  }
  return TRUE;
}

WsRequest
ws_cim_setting_request(const WsSetting *setting, GVariant *values)
{
  const Row *row = (const Row *) setting;
  g_autoptr(GVariant) value = look_up(values, setting->name);
  WsRequest request = { WS_WRITE_REGISTERS, .address = row->address, .count = MAX(row->length, 1),
                        .secret = (setting->flags & WS_SETTING_SECRET) != 0 };
  if (setting->kind == TEXT)
    ws_registers_from_text(request.values, row->length, g_variant_get_string(value, NULL));
  else if (row->form == FORM_PLAIN)
    request.values[0] = (guint16) code_of_value(setting, value);
  else
    request.values[0] = (guint16) (get_number(values, NULL, "poll.highest", G_MAXUINT8) << 8 |
                                   get_number(values, NULL, "poll.lowest", 0));
  return request;
}

WsRequest
ws_cim_login_request(WsCimLinkProtocol protocol, const WsConnection *connection,
                     const char *password)
{
  /* Not the codes of a port's own settings, where 0 is RS-232. */
  enum {
    LOG_OFF = 0,
    MODEM = 4
  };
  static const guint16 lines[] = {
    [WS_SIGNAL_RS232] = 1,
    [WS_SIGNAL_RS422] = 2,
    [WS_SIGNAL_RS485] = 3,
  };
  WsRequest request = { WS_WRITE_REGISTERS, .address = WS_CIM_LOGIN,
                        .count = 2 + WS_CIM_TEXT_LENGTH, .values = { protocol, LOG_OFF },
                        .secret = TRUE };
  if (connection != NULL)
    request.values[1] =
        connection->method == WS_METHOD_MODEM ? MODEM : lines[connection->settings.signal];
  ws_registers_from_text(request.values + 2, WS_CIM_TEXT_LENGTH, password);
  return request;
}
