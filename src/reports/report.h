/* A report as plain data, with no say in how it looks. Every text is copied, is made one printable
 * line, and is never markup. Once built, it may be handed to another thread. */
#pragma once

#include <glib.h>

/* Emphasis only draws the eye, and a spreadsheet has none: the words must say it too. */
typedef enum {
  WS_EMPHASIS_NONE,
  WS_EMPHASIS_STALE,
  WS_EMPHASIS_ALARM,
  WS_EMPHASIS_SHUTDOWN,
} WsEmphasis;

typedef struct {
  char *text;
  char *number; /* the same in the C locale, if it is a number; else NULL */

  /* Of a sheet. */
  char *id;         /* what a script gets in place of the text, or NULL */
  gboolean is_flag; /* the id is "true" or "false" */
} WsReportCell;

typedef struct {
  WsEmphasis emphasis;
  GArray *cells; /* WsReportCell */
} WsReportRow;

typedef enum {
  WS_BLOCK_SECTION, /* one cell: the heading of what follows */
  WS_BLOCK_NOTE,    /* one cell: a paragraph */
  WS_BLOCK_FACTS,   /* rows of a label and a value */
  WS_BLOCK_TABLE,
  WS_BLOCK_DISPLAY,   /* a character LCD: a row of one cell for each line */
  WS_BLOCK_SIGNATURE, /* a row with a statement, and a row of captions for the lines under it */
} WsBlockKind;

typedef struct {
  WsBlockKind kind;
  WsReportRow *header; /* of a table; else NULL */
  GPtrArray *rows;     /* WsReportRow */
  gboolean foldable;   /* a table that a page may set as two halves, side by side */
} WsReportBlock;

typedef struct {
  char *title;
  char *subject;     /* what it is about, such as the site */
  char *time;        /* when it was made, with the zone */
  char *warning;     /* repeated on every page, or NULL */
  GPtrArray *blocks; /* WsReportBlock */

  /* If it has one, all of it as one flat table, which is what a spreadsheet gets. */
  WsReportBlock *sheet;
} WsReport;

WsReport *ws_report_new(const char *title, const char *subject, gint64 utc);
void ws_report_free(WsReport *self);

void ws_report_set_warning(WsReport *self, const char *warning);
void ws_report_mark_simulated(WsReport *self);

void ws_report_add_section(WsReport *self, const char *heading);
void ws_report_add_note(WsReport *self, WsEmphasis emphasis, const char *text);
void ws_report_add_fact(WsReport *self, WsEmphasis emphasis, const char *label, const char *value);

/* `lines` ends with NULL. */
void ws_report_add_display(WsReport *self, WsEmphasis emphasis, const char *const *lines);

/* `captions` ends with NULL. */
void ws_report_add_signature(WsReport *self, const char *statement, const char *const *captions);

/* With no columns yet. */
void ws_report_add_sheet(WsReport *self);

/* `titles` ends with NULL. The report owns the table, and the table its rows. */
WsReportBlock *ws_report_add_table(WsReport *self, const char *const *titles);
WsReportRow *ws_report_table_add_row(WsReportBlock *table, WsEmphasis emphasis);
void ws_report_row_add_text(WsReportRow *row, const char *text);
void ws_report_row_take_text(WsReportRow *row, char *text);
void ws_report_row_add_number(WsReportRow *row, double number, guint decimals);

/* Empty past the end of the row. */
const char *ws_report_row_get_text(const WsReportRow *row, guint column);

guint ws_report_block_count_columns(const WsReportBlock *self);

/* Whether no row has anything in it. Only CSV keeps such a column. */
gboolean ws_report_column_is_blank(const WsReportBlock *block, guint column);

/* Whether a row has a number in it, so that it is aligned on the right. */
gboolean ws_report_column_has_numbers(const WsReportBlock *block, guint column);

/* Local time that cannot be misread elsewhere: "2026-01-05 06:03:22 PST (UTC-08:00)". */
char *ws_report_format_time(gint64 utc);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsReport, ws_report_free)
