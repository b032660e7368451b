//go:build linux || darwin

/* Go starts its runtime as the library is loaded, and ends the process if it cannot. So its first
 * thread is held back until the first call, which can look before it starts, and can fail. */
#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "unix.h"

typedef struct {
  void *(*run)(void *);
  void *argument;
} thread_start;

/* These belong to the copy of the library that they are in. */
static thread_start first_thread;
static struct {
  pthread_mutex_t lock;
  pthread_cond_t changed;
  bool is_up;
} runtime = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, false};

static void *run_go_thread(void *allocated) {
  const thread_start *start = allocated;
  enter_go(&(host_state){0});
  keep_allocated(start->argument);
  return start->run(start->argument);
}

int create_go_thread(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument) {
  if (!first_thread.run && !argument) { /* only the thread that starts a library has none */
    first_thread = (thread_start){run, argument};
    set_go_handlers_aside();
    return 0;
  }
  thread_start *start = malloc(sizeof *start);
  if (!start) return EAGAIN;
  *start = (thread_start){run, argument};
  int code = create_plain_thread(thread, attributes, run_go_thread, start);
  if (code) free(start);
  return code;
}

void announce_runtime(void) {
  pthread_mutex_lock(&runtime.lock);
  runtime.is_up = true;
  pthread_cond_signal(&runtime.changed);
  pthread_mutex_unlock(&runtime.lock);
}

static void await_runtime(void) {
  pthread_mutex_lock(&runtime.lock);
  while (!runtime.is_up) pthread_cond_wait(&runtime.changed, &runtime.lock);
  pthread_mutex_unlock(&runtime.lock);
}

static int start_own_runtime(l0bnb_error *error) {
  remember_file_limit();
  share_handlers_with_go();
  pthread_t thread;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  pthread_attr_setstacksize(&attributes, GO_THREAD_STACK);
  int code = create_go_thread(&thread, &attributes, first_thread.run, first_thread.argument);
  pthread_attr_destroy(&attributes);
  if (code) return reportf(error, L0BNB_NO_MEMORY, "l0bnb could not start a thread: %s", strerror(code));
  await_runtime();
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
  newest_is_used |= !may_start_after_fork;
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

double steady_seconds(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}
