//go:build linux || darwin

/* Go needs handlers for its faults and for SIGURG, and would pass the host's faults on with every signal
 * blocked. R leaves its handler by a long jump, and they would stay blocked. So one handler stands
 * before both, and calls the host's as the kernel would have. */
#include <pthread.h>

#include "unix.h"

static const int shared_signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGURG};
static struct sigaction host_actions[NSIG], go_actions[NSIG];

void remember_host_handlers(void) {
  for (int number = 1; number < NSIG; number++) sigaction(number, NULL, host_actions + number);
}

/* Go has also moved the host's handlers to its signal stack, which may be too small for them, and taken
 * over SIGPIPE. With those signals blocked on its threads it needs neither. */
void set_go_handlers_aside(void) {
  for (int number = 1; number < NSIG; number++)
    if (sigaction(number, NULL, go_actions + number) == 0 && go_actions[number].sa_flags & SA_ONSTACK)
      sigaction(number, host_actions + number, NULL);
}

/* A fault happens again once its handler returns, and a signal that was sent has to be raised. */
static void take_default_action(int number, const siginfo_t *info) {
  bool was_sent = info->si_code <= 0 || info->si_code == SI_USER; /* which is positive on macOS */
  if (number == SIGURG || (was_sent && host_actions[number].sa_handler == SIG_IGN)) return;
  signal(number, SIG_DFL);
  if (was_sent) raise(number);
}

static void call_host(int number, siginfo_t *info, ucontext_t *context) {
  struct sigaction action = host_actions[number];
  if (action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN) {
    take_default_action(number, info);
    return;
  }
  if (action.sa_flags & SA_RESETHAND) host_actions[number].sa_handler = SIG_DFL;
  if (!(action.sa_flags & SA_NODEFER)) sigaddset(&action.sa_mask, number);
  for (int other = 1; other < NSIG; other++)
    if (sigismember(&context->uc_sigmask, other) == 1) sigaddset(&action.sa_mask, other);
  pthread_sigmask(SIG_SETMASK, &action.sa_mask, NULL);
  if (action.sa_flags & SA_SIGINFO) {
    action.sa_sigaction(number, info, context);
  } else {
    action.sa_handler(number);
  }
}

static void on_shared_signal(int number, siginfo_t *info, void *context) {
  if (number == SIGURG && finish_adoption(info, &((ucontext_t *)context)->uc_sigmask)) return;
  if (is_in_go()) {
    go_actions[number].sa_sigaction(number, info, context);
  } else {
    call_host(number, info, context);
  }
}

void share_handlers_with_go(void) {
  for (size_t i = 0; i < sizeof shared_signals / sizeof *shared_signals; i++) {
    int number = shared_signals[i];
    struct sigaction ours = go_actions[number];
    ours.sa_sigaction = on_shared_signal;
    sigaction(number, NULL, host_actions + number);
    sigaction(number, &ours, NULL);
  }
}
