/* What the site list tests share. In the JSON they take, ` stands for a quotation mark. */
#pragma once

#include "sites/site-list.h"

#define HEAD "{`format`: `watchstand-site-list`, `version`: 1, "
#define LINKED HEAD "`connection`: {`port`: `/dev/ttyUSB0`}, "

/* An empty folder, which lasts as long as the test. */
void enter_folder(void);

GBytes *json_bytes(const char *json);
WsSiteList *parse_list(const char *json, GError **error);
WsSiteList *list_of_sites(guint count);

void assert_contains(const char *text, const char *part);

/* Takes the error. */
void assert_invalid(GError **error, const char *part);
