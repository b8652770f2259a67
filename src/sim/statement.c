#include "sim/statement.h"

#include "model/error.h"
#include "sim/mec20.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define MAX_TIMES 1000000
#define ESCAPE_LENGTH 4

gboolean
ws_sim_refuse(GError **error, const char *format, ...)
{
  va_list arguments;
  va_start(arguments, format);
  g_propagate_error(error, g_error_new_valist(WS_ERROR, WS_ERROR_INVALID, format, arguments));
  va_end(arguments);
  return FALSE;
}

gboolean
ws_sim_parse_number(const char *word, double min, double max, double *number, GError **error)
{
  char *end = NULL;
  *number = g_ascii_strtod(word, &end);
  if (end != word && *end == '\0' && *number >= min && *number <= max)
    return TRUE;
  if (*end == ',')
    return ws_sim_refuse(error, _("“%s” has a comma. Write numbers like 1800 or 27.4."), word);
  return ws_sim_refuse(error, _("“%s” is not a number from %.0f to %.0f."), word, min, max);
}

gboolean
ws_sim_parse_whole_number(const char *word, double min, double max, double *number, GError **error)
{
  if (ws_sim_parse_number(word, min, max, number, NULL) && *number == floor(*number))
    return TRUE;
  return ws_sim_refuse(error, _("“%s” is not a whole number from %.0f to %.0f."), word, min, max);
}

static WsSimController *
find_controller(const WsSimStatement *self, const char *word, const WsSimControllerType *type,
                GError **error)
{
  double address = 0;
  if (!ws_sim_parse_whole_number(word, 1, G_MAXUINT8, &address, error))
    return NULL;
  WsSimController *controller = ws_sim_plant_find(&self->site->plant, (guint) address);
  if (controller == NULL)
    ws_sim_refuse(error,
                  _("The site has no controller at address %s. Add one first, with “mec20” or "
                    "“tsc800”."),
                  word);
  else if (type != NULL && controller->type != type)
    ws_sim_refuse(error, _("This statement is for a %s, but address %s is a %s."), type->title,
                  word, controller->type->title);
  else
    return controller;
  return NULL;
}

static gboolean
parse_address(WsSimStatement *self, char **words, GError **error)
{
  self->controller = find_controller(self, *words, self->form->type, error);
  return self->controller != NULL;
}

static gboolean
parse_generator(WsSimStatement *self, char **words, GError **error)
{
  self->generator = find_controller(self, *words, &ws_sim_mec20_type, error);
  return self->generator != NULL;
}

static gboolean
parse_fault(WsSimStatement *self, char **words, GError **error)
{
  const WsSimControllerType *type = self->controller->type;
  int fault = type->find_fault(*words);
  if (fault < 0)
    return ws_sim_refuse(error, _("A %s has no fault “%s”. The faults are listed in points.md."),
                         type->title, *words);
  self->item = (guint) fault;
  return TRUE;
}

static gboolean
parse_point(WsSimStatement *self, char **words, GError **error)
{
  const WsSimControllerType *type = self->controller->type;
  for (self->item = 0; self->item < type->n_readings; self->item++)
    if (g_ascii_strcasecmp(*words, type->readings[self->item].name) == 0)
      return TRUE;
  return ws_sim_refuse(error, _("A %s measures no “%s”. Name a point such as “%s”."), type->title,
                       *words, type->readings[0].name);
}

static gboolean
parse_delay(WsSimStatement *self, char **words, GError **error)
{
  const WsSimControllerType *type = self->controller->type;
  g_autoptr(GString) names = g_string_new(NULL);
  for (self->item = 0; self->item < type->n_delays; self->item++) {
    if (g_ascii_strcasecmp(*words, type->delays[self->item].name) == 0)
      return TRUE;
    g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "",
                           type->delays[self->item].name);
  }
  return ws_sim_refuse(error, _("A %s has no delay “%s”. Use one of: %s."), type->title, *words,
                       names->str);
}

static gboolean
parse_register(WsSimStatement *self, char **words, GError **error)
{
  const WsSimControllerType *type = self->controller->type;
  double address = 0;
  if (!ws_sim_parse_whole_number(*words, 0, G_MAXUINT16, &address, NULL) ||
      !ws_sim_controller_has_register(self->controller, (guint) address))
    return ws_sim_refuse(error, _("A %s has no register “%s”. Its registers start at 0x%X."),
                         type->title, *words, type->key_register);
  self->item = (guint) address - type->key_register;
  return TRUE;
}

static gboolean
parse_count(WsSimStatement *self, char **words, GError **error)
{
  return ws_sim_parse_whole_number(*words, self->form->min, self->form->max, &self->number, error);
}

static gboolean
parse_number(WsSimStatement *self, char **words, GError **error)
{
  return ws_sim_parse_number(*words, self->form->min, self->form->max, &self->number, error);
}

static gboolean
parse_value(WsSimStatement *self, char **words, GError **error)
{
  const WsSimReading *reading = &self->controller->type->readings[self->item];
  return ws_sim_parse_number(*words, reading->min, reading->max, &self->number, error);
}

static gboolean
parse_time(WsSimStatement *self, char **words, GError **error)
{
  g_auto(GStrv) parts = g_strsplit(*words, ":", -1);
  gboolean valid = g_strv_length(parts) == 3;
  for (guint i = 0; valid && i < 3; i++) {
    guint64 part = 0;
    valid = g_ascii_string_to_unsigned(parts[i], 10, 0, i == 0 ? 23 : 59, &part, NULL);
    self->number = self->number * 60 + (double) part;
  }
  return valid || ws_sim_refuse(error, _("“%s” is not a time such as 14:03:22."), *words);
}

static gboolean
parse_times(WsSimStatement *self, char **words, GError **error)
{
  double times = 0;
  if (!ws_sim_parse_whole_number(*words, 1, MAX_TIMES, &times, error))
    return FALSE;
  self->times = (guint) times;
  return TRUE;
}

static gboolean
parse_seed(WsSimStatement *self, char **words, GError **error)
{
  double seed = 0;
  if (!ws_sim_parse_whole_number(*words, 0, G_MAXUINT32, &seed, error))
    return FALSE;
  self->seed = (guint32) seed;
  return TRUE;
}

static gboolean
check_length(const WsSimStatement *self, const char *written, GError **error)
{
  double length = (double) strlen(self->text);
  if (length >= self->form->min && length <= self->form->max)
    return TRUE;
  return ws_sim_refuse(error, _("“%s” does not fit. Use from %.0f to %.0f bytes of text."), written,
                       self->form->min, self->form->max);
}

static gboolean
parse_text(WsSimStatement *self, char **words, GError **error)
{
  self->text = g_strjoinv(" ", words);
  return check_length(self, self->text, error);
}

/* The byte that `at` spells as \xNN, or -1. */
static int
read_escape(const char *at)
{
  if (g_ascii_strncasecmp(at, "\\x", 2) != 0 || !g_ascii_isxdigit(at[2]) ||
      !g_ascii_isxdigit(at[3]))
    return -1;
  return g_ascii_xdigit_value(at[2]) * 16 + g_ascii_xdigit_value(at[3]);
}

static gboolean
parse_label(WsSimStatement *self, char **words, GError **error)
{
  g_autofree char *written = g_strjoinv(" ", words);
  char *end = self->text = g_malloc0(strlen(written) + 1);
  for (const char *at = written; *at != '\0'; end++) {
    int byte = read_escape(at);
    if (byte == 0)
      return ws_sim_refuse(error, _("A label cannot hold a zero byte. Pin it with “register”."));
    *end = (char) (byte > 0 ? byte : *at);
    at += byte > 0 ? ESCAPE_LENGTH : 1;
  }
  return check_length(self, written, error);
}

static gboolean
parse_phone(WsSimStatement *self, char **words, GError **error)
{
  if (!parse_text(self, words, error))
    return FALSE;
  return strpbrk(self->text, "0123456789") != NULL ||
         ws_sim_refuse(error, _("“%s” is not a phone number such as 555-0142."), self->text);
}

static const struct {
  const char *name;
  gboolean (*parse)(WsSimStatement *self, char **words, GError **error);
} placeholders[] = {
  { "ADDRESS", parse_address }, { "GENERATOR", parse_generator }, { "FAULT", parse_fault },
  { "POINT", parse_point },     { "DELAY", parse_delay },         { "REGISTER", parse_register },
  { "N", parse_count },         { "NUMBER", parse_number },       { "VALUE", parse_value },
  { "TIME", parse_time },       { "TEXT", parse_text },           { "PHONE", parse_phone },
  { "LABEL", parse_label },     { "TIMES", parse_times },         { "SEED", parse_seed },
};

static int
find_choice(const char *choices, const char *word)
{
  g_auto(GStrv) each = g_strsplit(choices, "|", -1);
  for (int i = 0; each[i] != NULL; i++)
    if (g_ascii_strcasecmp(each[i], word) == 0)
      return i;
  return -1;
}

static gboolean
is_placeholder(const char *token)
{
  return g_ascii_isupper(token[0]);
}

/* Whether the number of words and the literals are right; the rest is not looked at. */
static gboolean
has_shape(char **tokens, char **words)
{
  for (; *tokens != NULL && *words != NULL; tokens++, words++) {
    if (g_str_equal(*tokens, "TEXT") || g_str_equal(*tokens, "PHONE") ||
        g_str_equal(*tokens, "LABEL"))
      return TRUE;
    if (!is_placeholder(*tokens) && find_choice(*tokens, *words) < 0)
      return FALSE;
  }
  return *tokens == NULL && *words == NULL;
}

static gboolean
parse_word(WsSimStatement *self, const char *token, char **words, GError **error)
{
  for (gsize i = 0; i < G_N_ELEMENTS(placeholders); i++)
    if (g_str_equal(token, placeholders[i].name))
      return placeholders[i].parse(self, words, error);
  if (strchr(token, '|') != NULL)
    self->choice = (guint) find_choice(token, *words);
  return TRUE;
}

static WsSimStatement *
parse_as(WsSimWorld *world, const WsSimForm *form, char **tokens, char **words, GError **error)
{
  if (world->site == NULL && (form->flags & WS_SIM_FORM_NO_SITE) == 0) {
    ws_sim_refuse(error, _("There is no site yet. Put “site NAME” or “demo” before this."));
    return NULL;
  }
  g_autoptr(WsSimStatement) self = g_new(WsSimStatement, 1);
  *self = (WsSimStatement){ .form = form, .world = world, .site = world->site };
  for (guint i = 0; tokens[i] != NULL; i++)
    if (!parse_word(self, tokens[i], &words[i], error))
      return NULL;
  if (form->check != NULL && !form->check(self, error))
    return NULL;
  return g_steal_pointer(&self);
}

const WsSimForm *
ws_sim_form_next(const WsSimForm *form)
{
  static const WsSimForm *const tables[] = { ws_sim_site_forms, ws_sim_line_forms,
                                             ws_sim_phone_forms, NULL };
  if (form == NULL)
    return tables[0];
  if (form[1].pattern != NULL)
    return &form[1];
  for (gsize i = 0; tables[i] != NULL; i++)
    for (const WsSimForm *own = tables[i]; own->pattern != NULL; own++)
      if (own == form)
        return tables[i + 1];
  return NULL;
}

WsSimStatement *
ws_sim_statement_parse(WsSimWorld *world, char **words, GError **error)
{
  g_autoptr(GString) near = g_string_new(NULL);
  for (const WsSimForm *form = ws_sim_form_next(NULL); form != NULL;
       form = ws_sim_form_next(form)) {
    g_auto(GStrv) tokens = g_strsplit(form->pattern, " ", -1);
    if (has_shape(tokens, words))
      return parse_as(world, form, tokens, words, error);
    if (g_ascii_strcasecmp(tokens[0], words[0]) == 0)
      g_string_append_printf(near, "%s%s", near->len > 0 ? "; " : "", form->pattern);
  }
  if (near->len > 0)
    ws_sim_refuse(error, _("“%s” is written like this: %s"), words[0], near->str);
  else
    ws_sim_refuse(error, _("There is no statement “%s”. “watchstand-sim --help” lists them."),
                  words[0]);
  return NULL;
}

gboolean
ws_sim_statement_is_on(const WsSimStatement *self)
{
  return self->choice == 0;
}

void
ws_sim_statement_free(WsSimStatement *self)
{
  g_free(self->text);
  g_free(self);
}
