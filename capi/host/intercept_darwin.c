/* Steps between Go and the C library. Apple's linker has no --wrap, but it prefers a definition in the library
 * to the system's. These two are hidden, so they take this library's calls and nobody else's. */
#include <dlfcn.h>

#include "unix.h"

#define SYSTEM(function) ((__typeof__(&function))dlsym(RTLD_NEXT, #function))

/* Both are found while the library is loaded, as dlsym may not be called from a signal handler. */
static __typeof__(&pthread_create) system_pthread_create;
static __typeof__(&sigaction) system_sigaction;

/* Go's constructor runs before any of ours, whatever their priority. Its first call of this is the last
 * moment at which the handlers are the host's. */
int sigaction(int number, const struct sigaction *action, struct sigaction *previous) {
  if (!system_sigaction) {
    system_pthread_create = SYSTEM(pthread_create);
    system_sigaction = SYSTEM(sigaction);
    remember_host_handlers();
  }
  return system_sigaction(number, action, previous);
}

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument) {
  return create_go_thread(thread, attributes, run, argument);
}

int create_plain_thread(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument) {
  return system_pthread_create(thread, attributes, run, argument);
}

void keep_allocated(void *argument) { (void)argument; }

/* Go goes as high as the kernel lets it, which depends on the machine. */
bool is_file_limit_of_go(const struct rlimit *limit) { return limit->rlim_cur < limit->rlim_max; }
