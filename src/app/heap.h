/* Tunes glibc's heap for a quick start, and then for a small window. It does nothing elsewhere. */
#pragma once

/* Call it first of all. */
void ws_heap_tune(void);
