#include "unix.h"

/* Each copy of the library has its own. A handler reads it, so the first use must not allocate. */
static __thread __attribute__((tls_model("initial-exec"))) unsigned own_flags;

unsigned thread_flags(void) { return own_flags; }

void set_thread_flags(unsigned flags) { own_flags = flags; }

/* A number and not an address, so that it is the same in a forked child's copy of the library. */
enum { MARK = 0x10B4B };

void send_mark(void) { pthread_sigqueue(pthread_self(), SIGURG, (union sigval){.sival_int = MARK}); }

bool take_mark(const siginfo_t *info) { return info->si_code == SI_QUEUE && info->si_value.sival_int == MARK; }
