/* What a generator's monthly test must show. */
#pragma once

#include <glib.h>

#define WS_MAX_TEST_MINUTES 1440
#define WS_MAX_TRANSFER_SECONDS 3600

typedef struct {
  guint minutes;          /* under load without a break; at least 1 */
  guint percent;          /* of the rating, up to 100; 0 if any load will do */
  guint transfer_seconds; /* the longest transfer time; 0 if it is not judged */
  char *extra;            /* as in site.h */
} WsTestRule;

typedef struct {
  const char *name; /* "NFPA 110": never translated */
  WsTestRule rule;
} WsTestPreset;

/* The first is used where a site list gives no rule. */
#define WS_N_TEST_PRESETS 2
extern const WsTestPreset ws_test_presets[WS_N_TEST_PRESETS];

/* NULL gives NULL. */
WsTestRule *ws_test_rule_copy(const WsTestRule *self);
void ws_test_rule_free(WsTestRule *self);

/* The preset that has the same figures, or NULL. */
const WsTestPreset *ws_test_rule_find_preset(const WsTestRule *self);

/* "30 minutes at 30% of the rating or more, transfer within 10 s" */
char *ws_test_rule_describe(const WsTestRule *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsTestRule, ws_test_rule_free)
