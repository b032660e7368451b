/* A handler without SA_ONSTACK runs on the stack that its signal interrupts, and would overrun a
 * goroutine's. R installs such handlers at any time. So the host's signals are blocked on Go's
 * threads for good, and on the host's threads while they are inside Go.
 *
 * Go's threads inherit their mask, but Go unblocks SIGCHLD and SIGPROF when it adopts a thread. It
 * unblocks SIGURG in the same step, so a marked SIGURG left pending arrives just then, and its
 * handler blocks the two again. */
#include <pthread.h>

#include "parts.h"

/* A number and not an address, so that it is the same in a forked child's copy of the library. */
enum { MARK = 0x10B4B };

void list_host_signals(sigset_t *set) {
  static const int needed_by_go[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS, SIGURG};
  sigfillset(set);
  for (size_t i = 0; i < sizeof needed_by_go / sizeof *needed_by_go; i++) sigdelset(set, needed_by_go[i]);
}

/* Each copy of the library has its own. A handler reads it, so the first use must not allocate. */
static __thread __attribute__((tls_model("initial-exec"))) struct {
  bool is_in_go, is_adopted;
} this_thread;

bool is_in_go(void) { return this_thread.is_in_go; }

bool finish_adoption(const siginfo_t *info, sigset_t *resumed) {
  if (info->si_code != SI_QUEUE || info->si_value.sival_int != MARK) return false;
  if (is_in_go()) {
    sigaddset(resumed, SIGCHLD);
    sigaddset(resumed, SIGPROF);
  }
  return true;
}

void enter_go(host_state *saved) {
  sigset_t blocked;
  list_host_signals(&blocked);
  if (!this_thread.is_adopted) sigaddset(&blocked, SIGURG);
  pthread_sigmask(SIG_BLOCK, &blocked, &saved->mask);
  if (!this_thread.is_adopted) pthread_sigqueue(pthread_self(), SIGURG, (union sigval){.sival_int = MARK});
  saved->was_in_go = this_thread.is_in_go;
  this_thread.is_in_go = this_thread.is_adopted = true;
}

void leave_go(const host_state *saved) {
  this_thread.is_in_go = saved->was_in_go;
  pthread_sigmask(SIG_SETMASK, &saved->mask, NULL);
}
