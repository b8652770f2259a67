#include "sites/keys.h"

#include <glib/gi18n.h>
#include <math.h>

static gboolean
take_flag(const WsKey *key, json_object *value, gboolean *flag, const WsPlace *place,
          GError **error)
{
  if (!json_object_is_type(value, json_type_boolean))
    return ws_place_fail(place, key->name, error,
                         _("“%s” must be true or false, without quotation marks."), key->name);
  *flag = json_object_get_boolean(value);
  return TRUE;
}

static gboolean
expect_number(const WsKey *key, json_object *value, const WsPlace *place, GError **error)
{
  if (json_object_is_type(value, json_type_int) || json_object_is_type(value, json_type_double))
    return TRUE;
  return ws_place_fail(place, key->name, error,
                       _("“%s” must be a number, without quotation marks."), key->name);
}

static gboolean
take_amount(const WsKey *key, json_object *value, double *amount, const WsPlace *place,
            GError **error)
{
  if (!expect_number(key, value, place, error))
    return FALSE;

  *amount = json_object_get_double(value);
  if (*amount > 0 && *amount <= key->max)
    return TRUE;
  g_autofree char *shown = ws_text_excerpt(ws_json_format_line(value));
  return ws_place_fail(place, key->name, error,
                       _("“%s” must be above 0 and no more than %u, not %s."), key->name, key->max,
                       shown);
}

static gboolean
take_number(const WsKey *key, json_object *value, guint *number, const WsPlace *place,
            GError **error)
{
  if (!expect_number(key, value, place, error))
    return FALSE;

  double given = json_object_get_double(value);
  if (given < key->min || given > key->max || given != floor(given)) {
    g_autofree char *shown = ws_text_excerpt(ws_json_format_line(value));
    return ws_place_fail(place, key->name, error,
                         _("“%s” must be a whole number from %u to %u, not %s."), key->name,
                         key->min, key->max, shown);
  }
  *number = (guint) given;
  return TRUE;
}

static gboolean
take_choice(const WsKey *key, json_object *value, guint *index, const WsPlace *place,
            GError **error)
{
  for (guint i = 0; json_object_is_type(value, json_type_string) && key->choices[i] != NULL; i++) {
    if (g_str_equal(key->choices[i], json_object_get_string(value))) {
      *index = i;
      return TRUE;
    }
  }
  g_autofree char *shown = ws_text_excerpt(ws_json_format_line(value));
  g_autofree char *choices = g_strjoinv(", ", (char **) key->choices);
  return ws_place_fail(place, key->name, error, _("“%s” cannot be %s. Use one of these: %s."),
                       key->name, shown, choices);
}

/* Free text is never quoted in a message, because it may be a password. */
static gboolean
take_text(const WsKey *key, json_object *value, char **text, const WsPlace *place, GError **error)
{
  guint index = 0;
  if (key->choices != NULL && !take_choice(key, value, &index, place, error))
    return FALSE;
  if (!json_object_is_type(value, json_type_string))
    return ws_place_fail(place, key->name, error, _("“%s” must be text in quotation marks."),
                         key->name);
  g_free(*text);
  *text = g_strdup(json_object_get_string(value));
  return TRUE;
}

static gboolean
take_value(const WsKey *key, json_object *value, gpointer member, const WsPlace *place,
           GError **error)
{
  switch (key->kind) {
  case WS_KEY_FLAG:
    return take_flag(key, value, member, place, error);
  case WS_KEY_NUMBER:
    return take_number(key, value, member, place, error);
  case WS_KEY_AMOUNT:
    return take_amount(key, value, member, place, error);
  case WS_KEY_ENUM:
    return take_choice(key, value, member, place, error);
  case WS_KEY_TEXT:
    break;
  }
  return take_text(key, value, member, place, error);
}

gboolean
ws_keys_take(const WsKey *keys, json_object *object, gpointer record, const WsPlace *place,
             GError **error)
{
  if (!ws_keys_expect(object, json_type_object, place, error))
    return FALSE;

  for (const WsKey *key = keys; key->name != NULL; key++) {
    json_object *value = NULL;
    if (json_object_object_get_ex(object, key->name, &value)) {
      if (!take_value(key, value, G_STRUCT_MEMBER_P(record, key->offset), place, error))
        return FALSE;
      json_object_object_del(object, key->name);
    } else if (key->presence == WS_KEY_REQUIRED) {
      return ws_place_fail(place, key->name, error, _("“%s” is missing. Add it, in lower case."),
                           key->name);
    }
  }
  return TRUE;
}

gboolean
ws_keys_expect(json_object *value, json_type type, const WsPlace *place, GError **error)
{
  if (json_object_is_type(value, type))
    return TRUE;
  return ws_place_fail(place, NULL, error, "%s",
                       type == json_type_array ? _("This must be an array. Write it as [ … ].")
                                               : _("This must be an object. Write it as { … }."));
}

gboolean
ws_keys_take_child(json_object *object, const WsPlace *place, json_type type, json_object **child,
                   GError **error)
{
  json_object *value = NULL;
  if (!json_object_object_get_ex(object, place->key, &value))
    return TRUE;
  if (!ws_keys_expect(value, type, place, error))
    return FALSE;
  *child = json_object_get(value);
  json_object_object_del(object, place->key);
  return TRUE;
}

void
ws_keys_take_extra(json_object *object, char **extra)
{
  g_free(*extra);
  *extra = g_strdup(json_object_object_length(object) > 0 ? ws_json_format_line(object) : "");
}

/* Left to itself json-c writes 0.8 as 0.80000000000000004. */
static json_object *
make_amount(double amount)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  return json_object_new_double_s(amount, g_ascii_formatd(text, sizeof text, "%.15g", amount));
}

static json_object *
make_value(const WsKey *key, gconstpointer record)
{
  switch (key->kind) {
  case WS_KEY_FLAG:
    return json_object_new_boolean(G_STRUCT_MEMBER(gboolean, record, key->offset) != FALSE);
  case WS_KEY_NUMBER:
    return json_object_new_int64(G_STRUCT_MEMBER(guint, record, key->offset));
  case WS_KEY_AMOUNT:
    return make_amount(G_STRUCT_MEMBER(double, record, key->offset));
  case WS_KEY_ENUM:
    return json_object_new_string(key->choices[G_STRUCT_MEMBER(guint, record, key->offset)]);
  case WS_KEY_TEXT:
    break;
  }
  return json_object_new_string(G_STRUCT_MEMBER(char *, record, key->offset));
}

void
ws_keys_put(const WsKey *keys, json_object *object, gconstpointer record, gconstpointer defaults)
{
  for (const WsKey *key = keys; key->name != NULL; key++) {
    g_autoptr(json_object) value = make_value(key, record);
    g_autoptr(json_object) usual = make_value(key, defaults);
    if (key->presence != WS_KEY_OPTIONAL || !json_object_equal(value, usual))
      json_object_object_add(object, key->name, g_steal_pointer(&value));
  }
}

static json_object *
parse_extra(const char *extra)
{
  if (extra == NULL || *extra == '\0')
    return NULL;
  json_object *object = ws_json_parse(extra, "", NULL, NULL);
  g_warn_if_fail(object != NULL);
  return object;
}

void
ws_keys_put_extra(json_object *object, const char *extra)
{
  g_autoptr(json_object) unknown = parse_extra(extra);
  if (unknown == NULL)
    return;
  struct json_object_iter it;
  json_object_object_foreachC(unknown, it)
  {
    if (!json_object_object_get_ex(object, it.key, NULL))
      json_object_object_add(object, it.key, json_object_get(it.val));
  }
}

void
ws_keys_collect_extra(const char *extra, GHashTable *names)
{
  g_autoptr(json_object) unknown = parse_extra(extra);
  if (unknown == NULL)
    return;
  struct json_object_iter it;
  json_object_object_foreachC(unknown, it)
  {
    g_hash_table_add(names, g_strdup(it.key));
  }
}
