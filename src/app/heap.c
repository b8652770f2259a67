#include "app/heap.h"

#include <glib.h>
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#ifdef __GLIBC__
enum {
  STARTING_HEAP = 20 * 1024 * 1024,
  STARTING_SECONDS = 3,
  LARGE_BLOCK = 256 * 1024,
  TRIM_SECONDS = 10,
};

/* Free pages within the heap go back to the system only on request. */
static gboolean
trim(gpointer data)
{
  malloc_trim(0);
  return G_SOURCE_CONTINUE;
}

/* From now on an image has pages of its own, which it gives back. */
static gboolean
end_start(gpointer heap)
{
  mallopt(M_MMAP_THRESHOLD, LARGE_BLOCK);
  mallopt(M_TOP_PAD, LARGE_BLOCK);
  madvise(heap, STARTING_HEAP, MADV_NOHUGEPAGE);
  trim(NULL);
  g_timeout_add_seconds_full(G_PRIORITY_LOW, TRIM_SECONDS, trim, NULL, NULL);
  return G_SOURCE_REMOVE;
}
#endif

/* Faulting in the heap and the first image a small page at a time takes a tenth of the start. */
void
ws_heap_tune(void)
{
#ifdef __GLIBC__
  mallopt(M_ARENA_MAX, 1); /* not one for each of GTK's passing threads */
  mallopt(M_MMAP_THRESHOLD, STARTING_HEAP);
  mallopt(M_TOP_PAD, STARTING_HEAP);
  gpointer heap = sbrk(0);
  g_free(g_malloc(LARGE_BLOCK)); /* makes the heap grow now */
  madvise(heap, STARTING_HEAP, MADV_HUGEPAGE);
  g_timeout_add_seconds(STARTING_SECONDS, end_start, heap);
#endif
}
