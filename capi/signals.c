/* A handler without SA_ONSTACK runs on the stack that its signal interrupts, and would overrun a
 * goroutine's. R installs such handlers at any time. So the host's signals are blocked on Go's
 * threads for good, and on the host's threads while they are inside Go.
 *
 * Go's threads inherit their mask, but Go unblocks SIGCHLD and SIGPROF when it adopts a thread. It
 * unblocks SIGURG in the same step, so a marked SIGURG left pending arrives just then, and its
 * handler blocks the two again. */
#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <ucontext.h>

#include "host.h"

static struct sigaction go_urgent, host_handlers[NSIG];

/* A number and not an address, so that it is the same in a forked child's copy of the library. */
enum { MARK = 0x10B4B };

static void list_host_signals(sigset_t *set) {
  static const int needed_by_go[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS, SIGURG};
  sigfillset(set);
  for (size_t i = 0; i < sizeof needed_by_go / sizeof *needed_by_go; i++) sigdelset(set, needed_by_go[i]);
}

static void on_urgent(int number, siginfo_t *info, void *context) {
  sigset_t *resumed = &((ucontext_t *)context)->uc_sigmask;
  if (info->si_code != SI_QUEUE || info->si_value.sival_int != MARK) {
    go_urgent.sa_sigaction(number, info, context);
  } else if (sigismember(resumed, SIGINT)) {
    sigaddset(resumed, SIGCHLD);
    sigaddset(resumed, SIGPROF);
  }
}

static void prepare_for_adoption(void) {
  sigset_t blocked;
  list_host_signals(&blocked);
  sigaddset(&blocked, SIGURG);
  pthread_sigmask(SIG_BLOCK, &blocked, NULL);
  pthread_sigqueue(pthread_self(), SIGURG, (union sigval){.sival_int = MARK});
}

void block_host_signals(uintptr_t shift, sigset_t *saved) {
  static __thread uintptr_t adopted_by = UINTPTR_MAX;
  sigset_t blocked;
  list_host_signals(&blocked);
  pthread_sigmask(SIG_BLOCK, &blocked, saved);
  if (adopted_by != shift) prepare_for_adoption();
  adopted_by = shift;
}

void restore_host_signals(const sigset_t *saved) { pthread_sigmask(SIG_SETMASK, saved, NULL); }

/* Runs before Go's own constructor, which installs its handlers and then starts its first thread. */
__attribute__((constructor(101))) static void remember_host_handlers(void) {
  for (int number = 1; number < NSIG; number++) sigaction(number, NULL, host_handlers + number);
}

/* Go moves the host's handlers to its signal stack, which may be too small for them, and takes over
 * SIGPIPE, whose handler R leaves by a long jump. With the signals blocked it needs neither. */
static void restore_host_handlers(void) {
  sigset_t blocked;
  list_host_signals(&blocked);
  for (int number = 1; number < NSIG; number++) {
    struct sigaction current;
    if (sigismember(&blocked, number) == 1 && sigaction(number, NULL, &current) == 0 && current.sa_flags & SA_ONSTACK)
      sigaction(number, host_handlers + number, NULL);
  }
}

static void adjust_go_handlers(void) {
  restore_host_handlers();
  sigaction(SIGURG, NULL, &go_urgent);
  if (!(go_urgent.sa_flags & SA_SIGINFO)) return;
  struct sigaction ours = go_urgent;
  ours.sa_sigaction = on_urgent;
  sigaction(SIGURG, &ours, NULL);
}

typedef struct {
  void *(*run)(void *);
  void *argument;
} thread_start;

static void *run_go_thread(void *allocated) {
  prepare_for_adoption();
  thread_start start = *(thread_start *)allocated;
  free(allocated);
  return start.run(start.argument);
}

int __real_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument);

/* The linker sends the Go runtime's calls of pthread_create here, and nobody else's. */
int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument) {
  static pthread_once_t adjusted = PTHREAD_ONCE_INIT;
  pthread_once(&adjusted, adjust_go_handlers);
  thread_start *start = malloc(sizeof *start);
  if (!start) return EAGAIN;
  *start = (thread_start){run, argument};
  int code = __real_pthread_create(thread, attributes, run_go_thread, start);
  if (code) free(start);
  return code;
}
