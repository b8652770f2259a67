#include "app/reporting/terms.h"

#include <glib/gi18n.h>

#include "app/controller-name.h"
#include "sites/generator.h"

static char *
name_rule(const WsTestRule *rule)
{
  const WsTestPreset *preset = ws_test_rule_find_preset(rule);
  g_autofree char *figures = ws_test_rule_describe(rule);
  return preset != NULL ? g_strdup_printf("%s (%s)", preset->name, figures)
                        : g_steal_pointer(&figures);
}

char *
ws_terms_describe_rule(const WsSiteList *list, const WsSite *site)
{
  g_autofree char *rule = name_rule(ws_site_list_get_test_rule(list, site));
  if (site != NULL && site->test_rule != NULL)
    return g_strdup_printf(_("This site’s own test rule: %s"), rule);

  guint exceptions = 0;
  for (guint i = 0; site == NULL && i < list->sites->len; i++)
    exceptions += ((const WsSite *) list->sites->pdata[i])->test_rule != NULL;
  if (exceptions == 0)
    return g_strdup_printf(_("Test rule: %s"), rule);
  return g_strdup_printf(ngettext("Test rule: %s. %u site has its own.",
                                  "Test rule: %s. %u sites have their own.", exceptions),
                         rule, exceptions);
}

static void
count_unrated(const WsSite *site, WsUnrated *unrated)
{
  for (guint i = 0; i < site->controllers->len; i++) {
    const WsController *controller = site->controllers->pdata[i];
    if (ws_role_of_type(controller->type) != WS_ROLE_GENERATOR ||
        ws_rating_get_kva(&controller->rating) > 0)
      continue;
    if (unrated->count == 0)
      *unrated = (WsUnrated){ 0, site, controller };
    unrated->count++;
  }
}

WsUnrated
ws_terms_find_unrated(const WsSiteList *list, const WsSite *site)
{
  WsUnrated unrated = { 0 };
  for (guint i = 0; i < list->sites->len; i++) {
    if (site == NULL || site == list->sites->pdata[i])
      count_unrated(list->sites->pdata[i], &unrated);
  }
  return unrated;
}

char *
ws_terms_describe_unrated(const WsUnrated *unrated)
{
  g_autofree char *name = ws_controller_dup_full_name(unrated->generator);
  if (unrated->count == 1)
    /* Translators: a generator, and its site. */
    return g_strdup_printf(_("%s at %s has no rating to measure its load against."), name,
                           unrated->site->name);
  return g_strdup_printf(
      ngettext("%u generator has no rating to measure its load against. The first is %s at %s.",
               "%u generators have no rating to measure their load against. The first is %s at %s.",
               unrated->count),
      unrated->count, name, unrated->site->name);
}
