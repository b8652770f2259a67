/* A subcommand is one file, one line here and one row of the table in main.c. */
#pragma once

#include "cli/options.h"
#include "cli/status.h"

/* The three texts are marked with N_(). */
typedef struct {
  const char *name;
  const char *usage; /* what follows the name; NULL if nothing does */
  const char *summary;
  const char *details;
  guint min_operands;
  guint max_operands;
  guint options; /* beside WS_COMMON_OPTIONS */

  /* `operands` follow the name, and end with NULL. It prints its own errors. */
  WsExitStatus (*run)(const WsArguments *arguments, char **operands);
} WsSubcommand;

extern const WsSubcommand ws_subcommand_check;
extern const WsSubcommand ws_subcommand_ports;
extern const WsSubcommand ws_subcommand_read;
extern const WsSubcommand ws_subcommand_watch;
extern const WsSubcommand ws_subcommand_command;
extern const WsSubcommand ws_subcommand_answer;
extern const WsSubcommand ws_subcommand_report;
extern const WsSubcommand ws_subcommand_import;
extern const WsSubcommand ws_subcommand_passwords;
extern const WsSubcommand ws_subcommand_diagnose;
extern const WsSubcommand ws_subcommand_events;
extern const WsSubcommand ws_subcommand_alarms;
