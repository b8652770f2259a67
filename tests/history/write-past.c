/* For the window's tests.
 *
 *   write-past JOURNAL SECONDS     the day of past.h, from that Unix time
 *   write-past JOURNAL note TEXT   one entry, now, as another program would write it */
#include "past.h"

int
main(int argc, char **argv)
{
  g_autoptr(GError) error = NULL;
  g_assert_true(argc == 3 || argc == 4);
  if (argc == 4) {
    ws_journal_note(argv[1], &(WsEntry){ .kind = WS_ENTRY_JOURNAL, .text = argv[3] }, &error);
  } else {
    g_autoptr(WsJournal) journal = ws_journal_open(argv[1], &error);
    if (journal != NULL)
      write_past(journal, g_ascii_strtoll(argv[2], NULL, 10) * G_TIME_SPAN_SECOND);
  }
  g_assert_no_error(error);
  return 0;
}
