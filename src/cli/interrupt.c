#include "cli/interrupt.h"

#include <signal.h>
#include <stddef.h>
#include <sys/signalfd.h>

static int interrupt_fd = -1;

void
ws_interrupt_catch(void)
{
  if (interrupt_fd >= 0)
    return;

  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);

  /* Under nohup a hang-up must stay ignored. */
  struct sigaction hang_up;
  if (sigaction(SIGHUP, NULL, &hang_up) == 0 && hang_up.sa_handler != SIG_IGN)
    sigaddset(&signals, SIGHUP);

  interrupt_fd = signalfd(-1, &signals, SFD_CLOEXEC);
  if (interrupt_fd >= 0)
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
}

int
ws_interrupt_get_fd(void)
{
  return interrupt_fd;
}
