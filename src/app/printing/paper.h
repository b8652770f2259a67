/* The paper that the operator last chose, kept in the configuration folder. */
#pragma once

#include <gtk/gtk.h>

/* The locale's paper if none has been chosen, or if the file is damaged. */
GtkPageSetup *ws_paper_recall(void);

/* Returns at once. */
void ws_paper_remember(GtkPageSetup *paper);
