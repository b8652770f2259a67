#include "sites/generator.h"

#include <glib/gi18n.h>

WsRole
ws_role_of_type(const char *type)
{
  static const char *const generators[] = { "mec20", "igs-nt", NULL };
  static const char *const switches[] = { "tsc800", "im-nt", "ats100", NULL };
  if (g_strv_contains(generators, type))
    return WS_ROLE_GENERATOR;
  return g_strv_contains(switches, type) ? WS_ROLE_SWITCH : WS_ROLE_OTHER;
}

double
ws_rating_get_kva(const WsRating *self)
{
  return self->kva > 0 || self->power_factor <= 0 ? self->kva : self->kw / self->power_factor;
}

double
ws_rating_get_kw(const WsRating *self)
{
  return self->kw > 0 ? self->kw : self->kva * self->power_factor;
}

char *
ws_rating_describe(const WsRating *self)
{
  if (self->kw > 0)
    return g_strdup_printf(_("%g kW at power factor %g (%g kVA)"), self->kw, self->power_factor,
                           ws_rating_get_kva(self));
  return self->kva > 0 ? g_strdup_printf(_("%g kVA"), self->kva) : NULL;
}

static const WsController *
find_only(const GPtrArray *controllers, WsRole role)
{
  const WsController *found = NULL;
  for (guint i = 0; i < controllers->len; i++) {
    const WsController *controller = controllers->pdata[i];
    if (ws_role_of_type(controller->type) != role)
      continue;
    if (found != NULL)
      return NULL;
    found = controller;
  }
  return found;
}

guint
ws_generator_find_switch(const WsController *generator, const GPtrArray *controllers,
                         gboolean *assumed)
{
  const WsController *only_generator = find_only(controllers, WS_ROLE_GENERATOR);
  const WsController *only_switch = find_only(controllers, WS_ROLE_SWITCH);
  gboolean assume = generator->transfer_switch == 0 && only_switch != NULL &&
                    only_generator != NULL && only_generator->address == generator->address;
  if (assumed != NULL)
    *assumed = assume;
  return assume ? only_switch->address : generator->transfer_switch;
}
