#include "sites/rules.h"

#include <glib/gi18n.h>
#include <string.h>

#include "line/hayes.h"
#include "sites/generator.h"

#define THOMSON_TYPES "mec20", "tsc800"
#define COMAP_TYPES "igs-nt", "im-nt"
#define EASERGY_TYPES "t200p", "t200i", "t200s", "flair200c", "r200", "ats100"
#define MICROTECH_TYPES "microtech3107"

const char *const ws_family_ids[] = { "thomson", "comap", "easergy", "microtech", NULL };

/* In the order of ws_family_ids. */
static const char *const *const family_types[] = {
  (const char *const[]){ THOMSON_TYPES, NULL },
  (const char *const[]){ COMAP_TYPES, NULL },
  (const char *const[]){ EASERGY_TYPES, NULL },
  (const char *const[]){ MICROTECH_TYPES, NULL },
};
G_STATIC_ASSERT(G_N_ELEMENTS(family_types) == G_N_ELEMENTS(ws_family_ids) - 1);

const char *const ws_controller_type_ids[] = { THOMSON_TYPES, COMAP_TYPES, EASERGY_TYPES,
                                               MICROTECH_TYPES, NULL };

gboolean
ws_site_is_thomson(const WsSite *site)
{
  return g_str_equal(site->family, "thomson");
}

static const char *
family_of(const char *type)
{
  for (guint i = 0; i < G_N_ELEMENTS(family_types); i++) {
    if (g_strv_contains(family_types[i], type))
      return ws_family_ids[i];
  }
  g_return_val_if_reached("");
}

static gboolean
check_baud(guint baud, const WsPlace *place, GError **error)
{
  g_autoptr(GString) rates = g_string_new(NULL);
  for (guint i = 0; i < WS_N_BAUD_RATES; i++) {
    if (ws_baud_rates[i] == baud)
      return TRUE;
    g_string_append_printf(rates, "%s%u", i > 0 ? ", " : "", ws_baud_rates[i]);
  }
  return ws_place_fail(place, "baud", error,
                       _("The speed cannot be %u baud. Use one of these: %s."), baud, rates->str);
}

gboolean
ws_rules_check_connection(const WsConnection *connection, const WsPlace *place, GError **error)
{
  if (connection->method == WS_METHOD_TCP && *connection->host == '\0')
    return ws_place_fail(place, "host", error,
                         _("The connection has no host. Give its name or its address."));
  if (connection->method != WS_METHOD_TCP && *connection->port == '\0')
    return ws_place_fail(place, "port", error,
                         _("The connection has no serial port. Name one, such as /dev/ttyUSB0."));
  g_autoptr(GError) flaw = NULL;
  if (!ws_hayes_check_init(connection->init, &flaw))
    return ws_place_fail(place, "init", error, "%s", flaw->message);
  return check_baud(connection->settings.baud, place, error);
}

static gboolean
has_control_character(const char *text)
{
  for (; *text != '\0'; text = g_utf8_next_char(text)) {
    if (g_unichar_iscntrl(g_utf8_get_char(text)))
      return TRUE;
  }
  return FALSE;
}

static gboolean
check_name(const char *name, const WsPlace *place, GError **error)
{
  if (name[strspn(name, " ")] == '\0')
    return ws_place_fail(place, "name", error, _("The site has no name. Give it one."));
  if (has_control_character(name))
    return ws_place_fail(place, "name", error,
                         _("The site’s name holds a tab, a line break or another control "
                           "character. Remove it."));
  if (g_str_has_suffix(name, " "))
    return ws_place_fail(place, "name", error, _("The site’s name ends with a space. Remove it."));
  return TRUE;
}

static gboolean
check_cim_limits(const WsSite *site, const WsPlace *place, GError **error)
{
  if (strlen(site->name) > WS_MAX_CIM_TEXT)
    return ws_place_fail(place, "name", error,
                         _("The site’s name is longer than the %d bytes that a CIM holds. Use the "
                           "name programmed in the CIM, and put the rest in the description."),
                         WS_MAX_CIM_TEXT);
  if (strlen(site->password) > WS_MAX_CIM_TEXT)
    return ws_place_fail(place, "password", error,
                         _("The password is longer than the %d bytes that a CIM holds. Use the "
                           "Modbus password programmed in the CIM."),
                         WS_MAX_CIM_TEXT);
  if (site->controllers->len > WS_MAX_CIM_CONTROLLERS)
    return ws_place_fail(place, "controllers", error,
                         _("A CIM serves at most %d controllers. Put the others in the site of "
                           "their own CIM."),
                         WS_MAX_CIM_CONTROLLERS);
  return TRUE;
}

static gboolean
check_rating(const WsRating *rating, const WsPlace *place, GError **error)
{
  if (rating->kva > 0 && rating->kw > 0)
    return ws_place_fail(place, "rating_kw", error,
                         _("The rating is given both in kVA and in kW. Keep one of them."));
  if (rating->kw > 0 && rating->power_factor <= 0)
    return ws_place_fail(
        place, "power_factor", error,
        _("A rating in kW needs its power factor. Give the one on the nameplate, such as 0.8."));
  if (rating->power_factor > 0 && rating->power_factor < WS_MIN_POWER_FACTOR)
    return ws_place_fail(
        place, "power_factor", error,
        _("The power factor must be from 0.5 to 1. Give the one on the nameplate, such as 0.8."));
  return TRUE;
}

/* The switch need not be listed, so that taking it off the list leaves a list that opens. */
static gboolean
check_generator(const WsController *controller, const WsPlace *place, GError **error)
{
  const WsRating *rating = &controller->rating;
  if (ws_role_of_type(controller->type) != WS_ROLE_GENERATOR &&
      (rating->kva > 0 || rating->kw > 0 || controller->transfer_switch != 0))
    return ws_place_fail(place, "type", error,
                         _("Only a generator has a rating and a transfer switch. Give them to the "
                           "generator’s controller."));
  if (controller->transfer_switch == controller->address)
    return ws_place_fail(place, "transfer_switch", error,
                         _("A generator cannot be its own transfer switch. Give the address of the "
                           "switch’s controller."));
  return check_rating(rating, place, error);
}

static gboolean
check_controller(const WsSite *site, const WsController *controller, const WsPlace *place,
                 GError **error)
{
  if (ws_controllers_find(site->controllers, controller->address) != controller)
    return ws_place_fail(place, "address", error,
                         _("Two controllers have the address %u. Give each its own."),
                         controller->address);

  const char *family = family_of(controller->type);
  if (!g_str_equal(family, site->family))
    return ws_place_fail(place, "type", error,
                         _("The type “%s” belongs to the family “%s”, but the site’s family is "
                           "“%s”. Change one of them."),
                         controller->type, family, site->family);
  return check_generator(controller, place, error);
}

gboolean
ws_rules_check_site(const WsSite *site, const WsPlace *place, GError **error)
{
  if (!check_name(site->name, place, error))
    return FALSE;
  if (ws_site_is_thomson(site) && !check_cim_limits(site, place, error))
    return FALSE;

  const WsPlace controllers = { place, "controllers" };
  for (guint i = 0; i < site->controllers->len; i++) {
    const WsPlace item = { &controllers, .index = i };
    if (!check_controller(site, site->controllers->pdata[i], &item, error))
      return FALSE;
  }
  return TRUE;
}

gboolean
ws_rules_fail_name_taken(const WsSite *holder, const WsPlace *place, GError **error)
{
  g_autofree char *name = ws_text_excerpt(holder->name);
  return ws_place_fail(place, "name", error,
                       _("There is already a site named “%s”, and names ignore case. Give each "
                         "site its own name."),
                       name);
}

gboolean
ws_rules_fail_too_many_sites(const WsPlace *place, GError **error)
{
  return ws_place_fail(place, NULL, error,
                       _("A site list holds at most 10,000 sites. Split it into smaller lists."));
}
