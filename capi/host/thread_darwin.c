#include "unix.h"

/* On macOS a thread's first use of a __thread variable allocates, which a signal handler may not. A key does not. */
static pthread_key_t flags_key;

__attribute__((constructor)) static void create_flags_key(void) { pthread_key_create(&flags_key, NULL); }

unsigned thread_flags(void) { return (uintptr_t)pthread_getspecific(flags_key); }

void set_thread_flags(unsigned flags) { pthread_setspecific(flags_key, (void *)(uintptr_t)flags); }

/* A signal carries no value here, so the mark is the thread's next SIGURG. The threads of a dispatch
 * queue cannot be sent one. */
void send_mark(void) {
  if (pthread_kill(pthread_self(), SIGURG) == 0) set_thread_flags(thread_flags() | AWAITS_MARK);
}

bool take_mark(const siginfo_t *info) {
  (void)info;
  unsigned flags = thread_flags();
  if (flags & AWAITS_MARK) set_thread_flags(flags & ~AWAITS_MARK);
  return flags & AWAITS_MARK;
}
