//go:build linux || darwin

/* A handler without SA_ONSTACK runs on the stack that its signal interrupts, and would overrun a
 * goroutine's. R installs such handlers at any time. So the host's signals are blocked on Go's
 * threads for good, and on the host's threads while they are inside Go.
 *
 * Go's threads inherit their mask, but Go unblocks SIGCHLD and SIGPROF when it adopts a thread. It
 * unblocks SIGURG in the same step, so a marked SIGURG left pending arrives just then, and its
 * handler blocks the two again. */
#include <pthread.h>

#include "unix.h"

void list_host_signals(sigset_t *set) {
  static const int needed_by_go[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS, SIGURG};
  sigfillset(set);
  for (size_t i = 0; i < sizeof needed_by_go / sizeof *needed_by_go; i++) sigdelset(set, needed_by_go[i]);
}

bool is_in_go(void) { return thread_flags() & IS_IN_GO; }

bool finish_adoption(const siginfo_t *info, sigset_t *resumed) {
  if (!take_mark(info)) return false;
  if (is_in_go()) {
    sigaddset(resumed, SIGCHLD);
    sigaddset(resumed, SIGPROF);
  }
  return true;
}

void enter_go(host_state *saved) {
  bool is_adopted = thread_flags() & IS_ADOPTED;
  sigset_t blocked;
  list_host_signals(&blocked);
  if (!is_adopted) sigaddset(&blocked, SIGURG);
  pthread_sigmask(SIG_BLOCK, &blocked, &saved->mask);
  if (!is_adopted) send_mark();
  saved->was_in_go = is_in_go();
  set_thread_flags(thread_flags() | IS_IN_GO | IS_ADOPTED);
}

void leave_go(const host_state *saved) {
  if (!saved->was_in_go) set_thread_flags(thread_flags() & ~IS_IN_GO);
  pthread_sigmask(SIG_SETMASK, &saved->mask, NULL);
}
