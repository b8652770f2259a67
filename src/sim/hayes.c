#include "sim/hayes.h"

#include <string.h>

#define TOO_LARGE 1000000
#define NOT_KEPT G_MAXSIZE

/* Commands that take a number. Those that are not kept are accepted, to no effect. */
static const struct {
  const char *name;
  guint max;
  gsize offset;
} parameters[] = {
  { "E", 1, offsetof(WsSimHayes, echo) },
  { "V", 1, offsetof(WsSimHayes, verbose) },
  { "Q", 1, offsetof(WsSimHayes, quiet) },
  { "X", 4, offsetof(WsSimHayes, result_set) },
  { "&D", 3, offsetof(WsSimHayes, on_dtr) },
  { "&C", 1, NOT_KEPT }, /* a pseudo-terminal has no carrier-detect line */
  { "B", 1, NOT_KEPT },
  { "L", 3, NOT_KEPT },
  { "M", 3, NOT_KEPT },
  { "N", 1, NOT_KEPT },
  { "P", 0, NOT_KEPT },
  { "T", 0, NOT_KEPT },
  { "W", 2, NOT_KEPT },
  { "&A", 3, NOT_KEPT },
  { "&B", 2, NOT_KEPT },
  { "&H", 3, NOT_KEPT },
  { "&I", 5, NOT_KEPT },
  { "&K", 6, NOT_KEPT },
  { "&M", 5, NOT_KEPT },
  { "&N", 39, NOT_KEPT },
  { "&Q", 9, NOT_KEPT },
  { "&R", 2, NOT_KEPT },
  { "&S", 1, NOT_KEPT },
  { "&W", 1, NOT_KEPT },
  { "&Y", 1, NOT_KEPT },
  { "\\N", 5, NOT_KEPT },
  { "%C", 3, NOT_KEPT },
  { "%E", 2, NOT_KEPT },
  { "+FCLASS=", 0, NOT_KEPT },
};

static const struct {
  const char *name;
  guint max;
  WsSimAtAction action;
} actions[] = {
  { "A", 0, WS_SIM_AT_ANSWER },
  { "O", 1, WS_SIM_AT_GO_ONLINE },
  { "Z", 1, WS_SIM_AT_RESET },
};

void
ws_sim_hayes_reset(WsSimHayes *self)
{
  *self = (WsSimHayes){
    .echo = TRUE,
    .verbose = TRUE,
    .result_set = 4,
    .on_dtr = WS_SIM_DTR_HANG_UP,
    .s = {
      [WS_SIM_S_ESCAPE] = '+',
      [WS_SIM_S_RETURN] = '\r',
      [WS_SIM_S_LINE_FEED] = '\n',
      [WS_SIM_S_BACKSPACE] = '\b',
      [WS_SIM_S_CARRIER_WAIT] = 50,
      [WS_SIM_S_COMMA] = 2,
      [WS_SIM_S_GUARD] = 50,
    },
  };
}

static gboolean
take(const char **line, const char *prefix)
{
  if (!g_str_has_prefix(*line, prefix))
    return FALSE;
  *line += strlen(prefix);
  return TRUE;
}

/* A number that is left out is 0. */
static guint
take_number(const char **line)
{
  guint number = 0;
  for (; g_ascii_isdigit(**line); (*line)++)
    number = MIN(number * 10 + (guint) g_ascii_digit_value(**line), TOO_LARGE);
  return number;
}

/* `setting` may be NULL. */
static WsSimAtAction
take_setting(const char **line, guint max, guint8 *setting)
{
  guint value = take_number(line);
  if (value > max)
    return WS_SIM_AT_ERROR;
  if (setting != NULL)
    *setting = (guint8) value;
  return WS_SIM_AT_NOTHING;
}

static WsSimAtAction
run_register(WsSimHayes *self, const char **line, GString *text)
{
  guint number = take_number(line);
  if (number >= WS_SIM_S_COUNT)
    return WS_SIM_AT_ERROR;
  if (take(line, "="))
    return take_setting(line, G_MAXUINT8, &self->s[number]);
  g_string_printf(text, "%03u", self->s[number]);
  return take(line, "?") ? WS_SIM_AT_INFORM : WS_SIM_AT_ERROR;
}

static WsSimAtAction
run_caller_id(WsSimHayes *self, const char **line, GString *text)
{
  if (take(line, "=?"))
    g_string_assign(text, "(0,1)");
  else if (take(line, "?"))
    g_string_printf(text, "%u", self->caller_id);
  else
    return take(line, "=") ? take_setting(line, 1, &self->caller_id) : WS_SIM_AT_ERROR;
  return WS_SIM_AT_INFORM;
}

/* The dial string is the rest of the line, unless a semicolon ends it. */
static WsSimAtAction
run_dial(const char **line, GString *text)
{
  gsize length = strcspn(*line, ";");
  g_string_append_len(text, *line, (gssize) length);
  *line += length;
  return take(line, ";") ? WS_SIM_AT_DIAL_AND_RETURN : WS_SIM_AT_DIAL;
}

static WsSimAtAction
run_hook(const char **line)
{
  guint8 off_hook = FALSE;
  if (take_setting(line, 1, &off_hook) == WS_SIM_AT_ERROR)
    return WS_SIM_AT_ERROR;
  return off_hook ? WS_SIM_AT_PICK_UP : WS_SIM_AT_HANG_UP;
}

static WsSimAtAction
run_identify(const char **line, GString *text)
{
  g_string_assign(text, "Watchstand simulated modem");
  return take_number(line) <= 9 ? WS_SIM_AT_INFORM : WS_SIM_AT_ERROR;
}

static WsSimAtAction
run_factory(WsSimHayes *self, const char **line)
{
  if (take_number(line) > 2)
    return WS_SIM_AT_ERROR;
  ws_sim_hayes_reset(self);
  return WS_SIM_AT_NOTHING;
}

static WsSimAtAction
run_command(WsSimHayes *self, const char **line, GString *text)
{
  for (gsize i = 0; i < G_N_ELEMENTS(parameters); i++)
    if (take(line, parameters[i].name))
      return take_setting(
          line, parameters[i].max,
          parameters[i].offset == NOT_KEPT ? NULL : (guint8 *) self + parameters[i].offset);
  for (gsize i = 0; i < G_N_ELEMENTS(actions); i++)
    if (take(line, actions[i].name))
      return take_number(line) <= actions[i].max ? actions[i].action : WS_SIM_AT_ERROR;
  if (take(line, "D"))
    return run_dial(line, text);
  if (take(line, "H"))
    return run_hook(line);
  if (take(line, "I"))
    return run_identify(line, text);
  if (take(line, "S"))
    return run_register(self, line, text);
  if (take(line, "&F"))
    return run_factory(self, line);
  return take(line, "+VCID") ? run_caller_id(self, line, text) : WS_SIM_AT_ERROR;
}

WsSimAtAction
ws_sim_hayes_run(WsSimHayes *self, const char **line, GString *text)
{
  gboolean extended = **line == '+';
  g_string_truncate(text, 0);
  WsSimAtAction action = run_command(self, line, text);

  /* Only a semicolon lets another command follow an extended one. */
  if (extended && **line != '\0' && !take(line, ";"))
    return WS_SIM_AT_ERROR;
  return action;
}

static void
put_line_end(const WsSimHayes *self, GString *out)
{
  g_string_append_c(out, (char) self->s[WS_SIM_S_RETURN]);
  g_string_append_c(out, (char) self->s[WS_SIM_S_LINE_FEED]);
}

void
ws_sim_hayes_put_text(const WsSimHayes *self, const char *text, GString *out)
{
  if (self->verbose)
    put_line_end(self, out);
  g_string_append(out, text);
  put_line_end(self, out);
}

/* A modem that is not listening for a tone only knows that no carrier came. */
static WsSimResult
limit_to_result_set(const WsSimHayes *self, WsSimResult result)
{
  gboolean hears_dial_tone = self->result_set == 2 || self->result_set == 4;
  if ((result == WS_SIM_RESULT_NO_DIALTONE && !hears_dial_tone) ||
      (result == WS_SIM_RESULT_BUSY && self->result_set < 3) ||
      (result == WS_SIM_RESULT_VOICE && (self->result_set < 4 || !self->verbose)))
    return WS_SIM_RESULT_NO_CARRIER;
  return result;
}

/* V.250 leaves these numbers to the maker. They are those of Rockwell's chips. */
static guint
number_connect(const char *speed)
{
  static const struct {
    guint baud;
    guint code;
  } codes[] = {
    { 1200, 5 }, { 2400, 10 }, { 4800, 11 }, { 9600, 12 }, { 14400, 15 }, { 19200, 16 }
  };
  guint baud = take_number(&speed);
  for (gsize i = 0; i < G_N_ELEMENTS(codes); i++)
    if (codes[i].baud == baud)
      return codes[i].code;
  return WS_SIM_RESULT_CONNECT;
}

static void
put_connect(const WsSimHayes *self, const char *speed, GString *out)
{
  const char *protocol = strchr(speed, '/');
  if (protocol != NULL) {
    g_autofree char *carrier = g_strdup_printf("CARRIER %.*s", (int) (protocol - speed), speed);
    ws_sim_hayes_put_text(self, carrier, out);
    ws_sim_hayes_put_text(self, "PROTOCOL: LAP-M", out);
  }
  g_autofree char *connect = g_strconcat("CONNECT ", speed, NULL);
  ws_sim_hayes_put_text(self, g_strchomp(connect), out);
}

void
ws_sim_hayes_put_result(const WsSimHayes *self, WsSimResult result, const char *speed, GString *out)
{
  static const char *const words[] = {
    [WS_SIM_RESULT_OK] = "OK",
    [WS_SIM_RESULT_RING] = "RING",
    [WS_SIM_RESULT_NO_CARRIER] = "NO CARRIER",
    [WS_SIM_RESULT_ERROR] = "ERROR",
    [WS_SIM_RESULT_NO_DIALTONE] = "NO DIALTONE",
    [WS_SIM_RESULT_BUSY] = "BUSY",
    [WS_SIM_RESULT_NO_ANSWER] = "NO ANSWER",
    [WS_SIM_RESULT_VOICE] = "VOICE",
  };
  if (self->quiet)
    return;
  result = limit_to_result_set(self, result);
  if (self->result_set == 0)
    speed = "";

  if (!self->verbose)
    g_string_append_printf(out, "%u%c",
                           result == WS_SIM_RESULT_CONNECT ? number_connect(speed) : result,
                           self->s[WS_SIM_S_RETURN]);
  else if (result == WS_SIM_RESULT_CONNECT)
    put_connect(self, speed, out);
  else
    ws_sim_hayes_put_text(self, words[result], out);
}
