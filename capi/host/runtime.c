/* Go starts its runtime as the library is loaded, and ends the process if it cannot. So its first
 * thread is held back until the first call, which can look before it starts, and can fail. */
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "parts.h"

typedef struct {
  void *(*run)(void *);
  void *argument;
} thread_start;

/* These belong to the copy of the library that they are in. */
static thread_start first_thread;
static sem_t runtime_is_up;

static __thread __attribute__((tls_model("initial-exec"))) void *own_argument;

/* A thread's first malloc or free reserves 64 MB of address space for it, and most of Go's would need it
 * only to free their argument. So those few bytes stay, as the thread does. */
static void *run_go_thread(void *allocated) {
  const thread_start *start = allocated;
  enter_go(&(host_state){0});
  own_argument = start->argument;
  return start->run(start->argument);
}

/* The linker sends this library's calls of the next three here, and nobody else's. */
void __real_free(void *allocated);
int __real_pthread_attr_init(pthread_attr_t *attributes);

void __wrap_free(void *allocated) {
  if (allocated != own_argument) __real_free(allocated);
}

/* Goroutines have stacks of their own, so a thread needs none as large as `ulimit -s`, which on clusters
 * can be gigabytes. */
int __wrap_pthread_attr_init(pthread_attr_t *attributes) {
  int code = __real_pthread_attr_init(attributes);
  return code ? code : pthread_attr_setstacksize(attributes, GO_THREAD_STACK);
}

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument) {
  if (!first_thread.run && !argument) { /* only the thread that starts a library has none */
    first_thread = (thread_start){run, argument};
    set_go_handlers_aside();
    return 0;
  }
  thread_start *start = malloc(sizeof *start);
  if (!start) return EAGAIN;
  *start = (thread_start){run, argument};
  int code = __real_pthread_create(thread, attributes, run_go_thread, start);
  if (code) free(start);
  return code;
}

void announce_runtime(void) { sem_post(&runtime_is_up); }

static int start_own_runtime(l0bnb_error *error) {
  sem_init(&runtime_is_up, 0, 0);
  remember_file_limit();
  share_handlers_with_go();
  pthread_t thread;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  int code = pthread_create(&thread, &attributes, first_thread.run, first_thread.argument);
  pthread_attr_destroy(&attributes);
  if (code) return reportf(error, L0BNB_NO_MEMORY, "l0bnb could not start a thread: %s", strerror(code));
  while (sem_wait(&runtime_is_up) != 0) continue;
  restore_file_limit();
  return L0BNB_OK;
}

/* These are used only in the copy that the host has loaded. */
static _Atomic pid_t runtime_process;
static uintptr_t newest_shift;
static bool newest_is_used; /* if only by an ancestor, whose threads are not here */
static pthread_mutex_t starting = PTHREAD_MUTEX_INITIALIZER;

/* Process ids are reused, and another thread may have held the lock. */
static void forget_runtime(void) {
  runtime_process = 0;
  pthread_mutex_init(&starting, NULL);
}

__attribute__((constructor)) static void watch_for_forks(void) { pthread_atfork(NULL, NULL, forget_runtime); }

static int start_runtime(l0bnb_error *error) {
  int code = newest_is_used ? load_copy(&newest_shift, error) : L0BNB_OK;
  if (code) return code;
  newest_is_used = false;
  if ((code = check_room_to_start(error))) return code;
  newest_is_used = true;
  if ((code = SHIFTED(start_own_runtime, newest_shift)(error))) return code;
  runtime_process = getpid();
  return L0BNB_OK;
}

bool lacks_runtime(void) { return runtime_process != getpid(); }

int find_runtime(uintptr_t *shift, l0bnb_error *error) {
  int code = L0BNB_OK;
  if (lacks_runtime()) {
    sigset_t blocked, saved;
    list_host_signals(&blocked);
    pthread_sigmask(SIG_BLOCK, &blocked, &saved);
    pthread_mutex_lock(&starting);
    if (lacks_runtime()) code = start_runtime(error);
    pthread_mutex_unlock(&starting);
    pthread_sigmask(SIG_SETMASK, &saved, NULL);
  }
  if (code == L0BNB_OK) *shift = newest_shift;
  return code;
}
