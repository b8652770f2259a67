#include "app/help/markdown.h"

#include <md4c.h>
#include <pango/pango.h>

/* A translucent grey suits the light style and the dark one. */
#define CODE_SPAN "<span font_family='monospace' size='90%' bgcolor='#888888' bgalpha='18%'>"

typedef struct {
  GPtrArray *blocks;
  WsMarkdownBlock *block; /* being filled, or NULL */
  GString *markup;
  GString *plain;
  GArray *lists;       /* guint: the next item's number in each open list; 0 for bullets */
  char *bullet;        /* for the next block */
  GHashTable *anchors; /* those in use; the blocks own them */
} Parser;

static void
clear_text(gpointer data)
{
  WsMarkdownText *text = data;
  g_free(text->markup);
  g_free(text->plain);
}

static void
free_block(gpointer data)
{
  WsMarkdownBlock *block = data;
  g_array_unref(block->texts);
  g_free(block->anchor);
  g_free(block->bullet);
  g_free(block);
}

const WsMarkdownText *
ws_markdown_block_get_text(const WsMarkdownBlock *self, guint index)
{
  return &g_array_index(self->texts, WsMarkdownText, index);
}

static char *
make_anchor(Parser *self, const char *heading)
{
  g_autoptr(GString) stem = g_string_new(NULL);
  for (const char *at = heading; *at != '\0'; at = g_utf8_next_char(at)) {
    gunichar c = g_utf8_get_char(at);
    if (c == ' ' || c == '-' || c == '_' || g_unichar_isalnum(c))
      g_string_append_unichar(stem, c == ' ' ? '-' : g_unichar_tolower(c));
  }
  char *anchor = g_strdup(stem->str);
  for (guint i = 1; g_hash_table_contains(self->anchors, anchor); i++) {
    g_free(anchor);
    anchor = g_strdup_printf("%s-%u", stem->str, i);
  }
  g_hash_table_add(self->anchors, anchor);
  return anchor;
}

static void
end_text(Parser *self)
{
  WsMarkdownText text = { g_strchomp(g_strdup(self->markup->str)),
                          g_strchomp(g_strdup(self->plain->str)) };
  g_array_append_val(self->block->texts, text);
  g_string_truncate(self->markup, 0);
  g_string_truncate(self->plain, 0);
}

static void
end_block(Parser *self)
{
  if (self->block == NULL)
    return;
  if (self->block->kind == WS_MARKDOWN_HEADING)
    self->block->anchor = make_anchor(self, self->plain->str);
  if (self->block->kind != WS_MARKDOWN_TABLE)
    end_text(self);
  self->block = NULL;
}

static WsMarkdownBlock *
begin_block(Parser *self, WsMarkdownKind kind)
{
  end_block(self);
  WsMarkdownBlock *block = g_new0(WsMarkdownBlock, 1);
  block->kind = kind;
  block->texts = g_array_new(FALSE, FALSE, sizeof(WsMarkdownText));
  g_array_set_clear_func(block->texts, clear_text);
  block->depth = self->lists->len;
  block->bullet = g_steal_pointer(&self->bullet);
  g_ptr_array_add(self->blocks, block);
  self->block = block;
  return block;
}

static void
begin_item(Parser *self)
{
  guint *number = &g_array_index(self->lists, guint, self->lists->len - 1);
  g_free(self->bullet);
  self->bullet = *number == 0 ? g_strdup("•") : g_strdup_printf("%u.", (*number)++);
}

static void
begin_list(Parser *self, guint first_number)
{
  end_block(self);
  g_array_append_val(self->lists, first_number);
}

static int
enter_block(MD_BLOCKTYPE type, void *detail, void *data)
{
  Parser *self = data;
  switch (type) {
  case MD_BLOCK_H:
    begin_block(self, WS_MARKDOWN_HEADING)->level = ((MD_BLOCK_H_DETAIL *) detail)->level;
    break;
  case MD_BLOCK_CODE:
    begin_block(self, WS_MARKDOWN_CODE);
    break;
  case MD_BLOCK_TABLE:
    begin_block(self, WS_MARKDOWN_TABLE)->n_columns = ((MD_BLOCK_TABLE_DETAIL *) detail)->col_count;
    break;
  case MD_BLOCK_UL:
    begin_list(self, 0);
    break;
  case MD_BLOCK_OL:
    begin_list(self, MAX(((MD_BLOCK_OL_DETAIL *) detail)->start, 1));
    break;
  case MD_BLOCK_LI:
    begin_item(self);
    break;
  default:
    break;
  }
  return 0;
}

static int
leave_block(MD_BLOCKTYPE type, void *detail, void *data)
{
  Parser *self = data;
  if (type == MD_BLOCK_TH || type == MD_BLOCK_TD)
    end_text(self);
  else if (type == MD_BLOCK_UL || type == MD_BLOCK_OL)
    g_array_set_size(self->lists, self->lists->len - 1);
  else if (type != MD_BLOCK_TR && type != MD_BLOCK_THEAD && type != MD_BLOCK_TBODY)
    end_block(self);
  return 0;
}

/* A paragraph begins with its first text, since md4c announces none inside a tight list. */
static void
append_markup(Parser *self, const char *markup)
{
  if (self->block == NULL)
    begin_block(self, WS_MARKDOWN_PARAGRAPH);
  g_string_append(self->markup, markup);
}

/* A link to some other file of the source tree leads nowhere once installed. */
static char *
open_link(const MD_SPAN_A_DETAIL *link)
{
  g_autofree char *target = g_strndup(link->href.text, link->href.size);
  if (target == NULL || !g_regex_match_simple("^(https?:|#|[^/]+\\.md(#|$))", target, 0, 0))
    return NULL;
  return g_markup_printf_escaped("<a href=\"%s\">", target);
}

static void
mark_span(Parser *self, MD_SPANTYPE type, void *detail, gboolean entering)
{
  g_autofree char *link = type == MD_SPAN_A ? open_link(detail) : NULL;
  if (link != NULL)
    append_markup(self, entering ? link : "</a>");
  else if (type == MD_SPAN_EM)
    append_markup(self, entering ? "<i>" : "</i>");
  else if (type == MD_SPAN_STRONG)
    append_markup(self, entering ? "<b>" : "</b>");
  else if (type == MD_SPAN_CODE)
    append_markup(self, entering ? CODE_SPAN : "</span>");
}

static int
enter_span(MD_SPANTYPE type, void *detail, void *data)
{
  mark_span(data, type, detail, TRUE);
  return 0;
}

static int
leave_span(MD_SPANTYPE type, void *detail, void *data)
{
  mark_span(data, type, detail, FALSE);
  return 0;
}

static int
add_text(MD_TEXTTYPE type, const MD_CHAR *chars, MD_SIZE size, void *data)
{
  Parser *self = data;
  g_autofree char *plain = NULL;
  if (type != MD_TEXT_ENTITY || !pango_parse_markup(chars, (int) size, 0, NULL, &plain, NULL, NULL))
    plain = type == MD_TEXT_SOFTBR ? g_strdup(" ") : g_strndup(chars, size);
  g_autofree char *markup = g_markup_escape_text(plain, -1);
  append_markup(self, markup);
  g_string_append(self->plain, plain);
  return 0;
}

GPtrArray *
ws_markdown_parse(const char *source)
{
  static const MD_PARSER callbacks = {
    .flags = MD_FLAG_TABLES | MD_FLAG_NOHTML,
    .enter_block = enter_block,
    .leave_block = leave_block,
    .enter_span = enter_span,
    .leave_span = leave_span,
    .text = add_text,
  };
  g_autoptr(GString) markup = g_string_new(NULL);
  g_autoptr(GString) plain = g_string_new(NULL);
  g_autoptr(GArray) lists = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GHashTable) anchors = g_hash_table_new(g_str_hash, g_str_equal);
  Parser self = {
    g_ptr_array_new_with_free_func(free_block), NULL, markup, plain, lists, NULL, anchors
  };
  md_parse(source, strlen(source), &callbacks, &self);
  g_free(self.bullet);
  return self.blocks;
}
