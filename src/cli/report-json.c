#include "cli/report-json.h"

#include "sites/json-text.h"

static json_object *
new_value(const WsReportCell *cell)
{
  if (cell->number != NULL)
    return json_object_new_double_s(g_ascii_strtod(cell->number, NULL), cell->number);
  if (cell->is_flag)
    return json_object_new_boolean(g_str_equal(cell->id, "true"));
  if (*cell->text == '\0')
    return NULL;
  return json_object_new_string(cell->id != NULL ? cell->id : cell->text);
}

char *
ws_report_to_json(const WsReport *report)
{
  const GArray *titles = report->sheet->header->cells;
  GString *lines = g_string_new(NULL);
  for (guint i = 0; i < report->sheet->rows->len; i++) {
    const WsReportRow *row = report->sheet->rows->pdata[i];
    g_autoptr(json_object) object = json_object_new_object();
    for (guint column = 0; column < MIN(titles->len, row->cells->len); column++) {
      const char *key = g_array_index(titles, WsReportCell, column).id;
      if (key != NULL)
        json_object_object_add(object, key,
                               new_value(&g_array_index(row->cells, WsReportCell, column)));
    }
    g_string_append_printf(lines, "%s\n", ws_json_format_line(object));
  }
  return g_string_free(lines, FALSE);
}
