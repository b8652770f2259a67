/* A Markdown page as a flat list of blocks that labels can show. */
#pragma once

#include <glib.h>

typedef struct {
  char *markup; /* for a GtkLabel; a link keeps the target that the page gave it */
  char *plain;  /* what the label shows */
} WsMarkdownText;

typedef enum {
  WS_MARKDOWN_HEADING,
  WS_MARKDOWN_PARAGRAPH,
  WS_MARKDOWN_CODE,
  WS_MARKDOWN_TABLE,
} WsMarkdownKind;

typedef struct {
  WsMarkdownKind kind;
  GArray *texts;   /* WsMarkdownText: one, or a table's cells row by row, the header first */
  guint n_columns; /* of a table */
  guint level;     /* of a heading, from 1 */
  char *anchor;    /* of a heading, as GitHub makes it */
  guint depth;     /* how many lists it is in */
  char *bullet;    /* of the first block of a list item; else NULL */
} WsMarkdownBlock;

/* Returns an array of WsMarkdownBlock that frees them. */
GPtrArray *ws_markdown_parse(const char *source);

const WsMarkdownText *ws_markdown_block_get_text(const WsMarkdownBlock *self, guint index);
