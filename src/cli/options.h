/* The options of all the subcommands. They are parsed together, so they may stand anywhere. */
#pragma once

#include <glib.h>

typedef enum {
  WS_OPTION_SITE,
  WS_OPTION_ADDRESS,
  WS_OPTION_YES,
  WS_OPTION_SWEEPS,
  WS_OPTION_KEEP_TRYING,
  WS_OPTION_GIVE_UP,
  WS_OPTION_CALLS,
  WS_OPTION_HOLD,
  WS_OPTION_FROM,
  WS_OPTION_TO,
  WS_OPTION_MONTH,
  WS_OPTION_KIND,
  WS_OPTION_TEXT,
  WS_OPTION_LIMIT,
  WS_OPTION_NOTE,
  WS_OPTION_FOR,
  WS_OPTION_FORMAT,
  WS_OPTION_OUTPUT,
  WS_OPTION_PAPER,
  WS_OPTION_PORT,
  WS_OPTION_MODEM,
  WS_OPTION_JSON,
  WS_OPTION_TRACE,
  WS_OPTION_HELP,
  WS_OPTION_VERSION,
  WS_N_OPTIONS,
} WsOption;

/* A set of options is a mask of these. */
G_STATIC_ASSERT(WS_N_OPTIONS <= 32);
#define WS_TAKES(option) (1U << WS_OPTION_##option)
#define WS_COMMON_OPTIONS (WS_TAKES(JSON) | WS_TAKES(TRACE) | WS_TAKES(HELP) | WS_TAKES(VERSION))

typedef struct {
  GStrv words; /* all that is not an option: the subcommand, then its operands */
  gboolean given[WS_N_OPTIONS];
  char *text[WS_N_OPTIONS];   /* UTF-8; NULL if it was not given */
  char *bytes[WS_N_OPTIONS];  /* the same as it was given, for a file name */
  guint number[WS_N_OPTIONS]; /* 0 if it was not given */
} WsArguments;

/* Errors are WS_ERROR_INVALID. Clear `self` whatever the result. */
gboolean ws_arguments_parse(WsArguments *self, char **argv, GError **error);
void ws_arguments_clear(WsArguments *self);

/* The name of an option that was given but is not in `options`, or NULL. */
const char *ws_arguments_find_stray(const WsArguments *self, guint options);

void ws_options_print_help(guint options);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(WsArguments, ws_arguments_clear)
