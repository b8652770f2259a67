/* SIGINT, SIGTERM and SIGHUP as a descriptor, so that the program can log off before it ends. */
#pragma once

/* Call it before any thread is started. A second call does nothing. */
void ws_interrupt_catch(void);

/* Readable from the first signal on; do not read it. -1 until the signals are caught. */
int ws_interrupt_get_fd(void);
