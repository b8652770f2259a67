#include "app/help/guide.h"

#include <gio/gio.h>

#include "app/help/guide-pages.h"

#define RESOURCE_FOLDER "/org/watchstand/Watchstand/guide/"

enum {
  EXCERPT_LEAD = 20,
  EXCERPT_LENGTH = 100,
};

static void
free_page(gpointer data)
{
  WsGuidePage *page = data;
  g_free(page->file);
  g_ptr_array_unref(page->blocks);
  g_free(page);
}

static void
free_topic(gpointer data)
{
  WsTopic *topic = data;
  g_string_free(topic->text, TRUE);
  g_free(topic);
}

static void
add_topics(WsGuide *self, const WsGuidePage *page)
{
  WsTopic *topic = NULL;
  for (guint i = 0; i < page->blocks->len; i++) {
    const WsMarkdownBlock *block = page->blocks->pdata[i];
    if (block->kind == WS_MARKDOWN_HEADING) {
      topic = g_new(WsTopic, 1);
      *topic =
          (WsTopic){ page, block, ws_markdown_block_get_text(block, 0)->plain, g_string_new(NULL) };
      g_ptr_array_add(self->topics, topic);
    }
    for (guint text = 0; topic != NULL && text < block->texts->len; text++)
      g_string_append_printf(topic->text, "%s ", ws_markdown_block_get_text(block, text)->plain);
  }
}

static void
add_page(WsGuide *self, const char *file)
{
  g_autofree char *path = g_strconcat(RESOURCE_FOLDER, file, NULL);
  g_autoptr(GBytes) source = g_resources_lookup_data(path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
  WsGuidePage *page = g_new(WsGuidePage, 1);
  page->file = g_strdup(file);
  page->blocks = ws_markdown_parse(g_bytes_get_data(source, NULL));
  g_ptr_array_add(self->pages, page);
  add_topics(self, page);
}

WsGuide *
ws_guide_new(void)
{
  WsGuide *self = g_new(WsGuide, 1);
  self->pages = g_ptr_array_new_with_free_func(free_page);
  self->topics = g_ptr_array_new_with_free_func(free_topic);
  g_auto(GStrv) files = g_strsplit(WS_GUIDE_PAGES, " ", -1);
  for (guint i = 0; files[i] != NULL; i++)
    add_page(self, files[i]);
  return self;
}

void
ws_guide_free(WsGuide *self)
{
  g_ptr_array_unref(self->topics);
  g_ptr_array_unref(self->pages);
  g_free(self);
}

const WsTopic *
ws_guide_resolve(const WsGuide *self, const WsGuidePage *page, const char *link)
{
  const char *hash = strchr(link, '#');
  g_autofree char *file = hash != NULL ? g_strndup(link, hash - link) : g_strdup(link);
  for (guint i = 0; i < self->topics->len; i++) {
    const WsTopic *topic = self->topics->pdata[i];
    gboolean on_page = *file == '\0' ? topic->page == page : g_str_equal(topic->page->file, file);
    if (on_page && (hash == NULL || g_str_equal(topic->heading->anchor, hash + 1)))
      return topic;
  }
  return NULL;
}

GPtrArray *
ws_query_new(const char *text)
{
  GPtrArray *query = g_ptr_array_new_with_free_func((GDestroyNotify) g_regex_unref);
  g_auto(GStrv) words = g_strsplit_set(text, " \t\n", -1);
  for (guint i = 0; words[i] != NULL; i++) {
    g_autofree char *pattern = g_regex_escape_string(words[i], -1);
    GRegex *word = *pattern != '\0' ? g_regex_new(pattern, G_REGEX_CASELESS, 0, NULL) : NULL;
    if (word != NULL)
      g_ptr_array_add(query, word);
  }
  return query;
}

/* From the start of a word shortly before `position`, leaving out the title. */
static char *
cut_excerpt(const WsTopic *self, int position)
{
  const char *body = self->text->str + strlen(self->title) + 1;
  const char *start = self->text->str + MAX(position - EXCERPT_LEAD, 0);
  start = MAX(start, body);
  while (start > body && start[-1] != ' ')
    start--;
  g_autofree char *excerpt =
      g_utf8_substring(start, 0, MIN(EXCERPT_LENGTH, g_utf8_strlen(start, -1)));
  return g_strconcat(start > body ? "…" : "", g_strdelimit(excerpt, "\n", ' '), NULL);
}

char *
ws_topic_search(const WsTopic *self, const GPtrArray *query)
{
  int position = 0;
  for (guint i = 0; i < query->len; i++) {
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(query->pdata[i], self->text->str, 0, &match))
      return NULL;
    if (i == 0)
      g_match_info_fetch_pos(match, 0, &position, NULL);
  }
  return cut_excerpt(self, position);
}
