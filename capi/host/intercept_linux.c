/* Steps between Go and the C library. The linker sends this library's calls of pthread_create,
 * pthread_attr_init and free here, and nobody else's. */
#include "unix.h"

int __real_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument);
int __real_pthread_attr_init(pthread_attr_t *attributes);
void __real_free(void *allocated);

/* Runs before Go's own constructor, which installs its handlers and then asks for its first thread. */
__attribute__((constructor(101))) static void precede_go(void) { remember_host_handlers(); }

int create_plain_thread(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument) {
  return __real_pthread_create(thread, attributes, run, argument);
}

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument) {
  return create_go_thread(thread, attributes, run, argument);
}

/* Goroutines have stacks of their own, so a thread needs none as large as `ulimit -s`, which on clusters
 * can be gigabytes. */
int __wrap_pthread_attr_init(pthread_attr_t *attributes) {
  int code = __real_pthread_attr_init(attributes);
  return code ? code : pthread_attr_setstacksize(attributes, GO_THREAD_STACK);
}

/* A thread's first malloc or free reserves 64 MB of address space for it, and most of Go's would need it
 * only to free their argument. So those few bytes stay, as the thread does. */
static __thread __attribute__((tls_model("initial-exec"))) void *own_argument;

void keep_allocated(void *argument) { own_argument = argument; }

void __wrap_free(void *allocated) {
  if (allocated != own_argument) __real_free(allocated);
}

bool is_file_limit_of_go(const struct rlimit *limit) { return limit->rlim_cur == limit->rlim_max - 1; }
