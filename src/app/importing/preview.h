/* What a CSV file would add to the list, or why it cannot. No password is shown. */
#pragma once

#include <adwaita.h>

#include "sites/import.h"

/* Has the response "import" only if there are no problems. `path` is the file's. */
AdwMessageDialog *ws_import_preview_new(gpointer parent, const WsImport *import, const char *path);
