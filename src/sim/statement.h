/* One statement of the scenario language. It is checked in full before it is carried out, so one
 * that waits for its time cannot fail later. */
#pragma once

#include "sim/world-private.h"

typedef enum {
  WS_SIM_FORM_NO_SITE = 1 << 0, /* may come before the first site */
  WS_SIM_FORM_UNTIMED = 1 << 1, /* changes what other statements refer to, so takes no `at` */
} WsSimFormFlags;

/* A pattern's words are literals, choices such as on|off, and these:
 *   ADDRESS    a controller of the site, of the form's `type` if it has one
 *   GENERATOR  a MEC 20 of the site
 *   FAULT, POINT, DELAY, REGISTER   one of that controller's
 *   N          a whole number from `min` to `max`
 *   NUMBER     the same, with a fraction if need be
 *   VALUE      a number within the range of the POINT
 *   TIMES, SEED   whole numbers, for a form that has a NUMBER as well
 *   TIME       hours, minutes and seconds
 *   TEXT       the rest of the line, from `min` to `max` bytes
 *   PHONE      the same, with a digit in it
 *   LABEL      as TEXT, with \xNN for any byte but zero */
typedef struct {
  const char *pattern;
  void (*apply)(const WsSimStatement *statement);
  double min;
  double max;
  const WsSimControllerType *type;
  guint flags;
  gboolean (*check)(const WsSimStatement *statement, GError **error);
} WsSimForm;

struct WsSimStatement {
  const WsSimForm *form;
  WsSimWorld *world;
  WsSimSite *site;
  WsSimController *controller;
  WsSimController *generator;
  guint item;   /* the fault, point or delay, or the register's offset */
  guint choice; /* of the last choice in the pattern, from 0 */
  double number;
  guint times;
  guint32 seed;
  char *text;
  guint round; /* of a statement that repeats, from 0 */
  GTimeSpan due;
};

/* Each ends with a row that has no pattern. */
extern const WsSimForm ws_sim_site_forms[];
extern const WsSimForm ws_sim_line_forms[];
extern const WsSimForm ws_sim_phone_forms[];

/* Goes through all the tables. NULL gives the first form, and follows the last. */
const WsSimForm *ws_sim_form_next(const WsSimForm *form);

/* `words` holds at least one. */
WsSimStatement *ws_sim_statement_parse(WsSimWorld *world, char **words, GError **error);
void ws_sim_statement_free(WsSimStatement *self);

/* Whether the last choice is its first word, as the "on" of on|off. */
gboolean ws_sim_statement_is_on(const WsSimStatement *self);

gboolean ws_sim_parse_whole_number(const char *word, double min, double max, double *number,
                                   GError **error);
gboolean ws_sim_parse_number(const char *word, double min, double max, double *number,
                             GError **error);

/* Sets WS_ERROR_INVALID and returns FALSE. */
gboolean ws_sim_refuse(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsSimStatement, ws_sim_statement_free)
