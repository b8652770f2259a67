/* The operator's guide: the pages of docs/ that are built into the program, split into topics. */
#pragma once

#include "app/help/markdown.h"

typedef struct {
  char *file;        /* "operating.md" */
  GPtrArray *blocks; /* WsMarkdownBlock */
} WsGuidePage;

/* A heading and what lies between it and the next. */
typedef struct {
  const WsGuidePage *page;
  const WsMarkdownBlock *heading;
  const char *title;
  GString *text; /* plain, with the title, for searching */
} WsTopic;

typedef struct {
  GPtrArray *pages;  /* WsGuidePage */
  GPtrArray *topics; /* WsTopic, in reading order; each page's title is its first */
} WsGuide;

WsGuide *ws_guide_new(void);
void ws_guide_free(WsGuide *self);

/* Where "page.md", "page.md#anchor" or "#anchor" leads from `page`, or NULL. */
const WsTopic *ws_guide_resolve(const WsGuide *self, const WsGuidePage *page, const char *link);

/* An array of GRegex, one for each word of `text`, that ignore case. */
GPtrArray *ws_query_new(const char *text);

/* NULL unless the topic has every word; else a piece of its text with the first one. */
char *ws_topic_search(const WsTopic *self, const GPtrArray *query);
