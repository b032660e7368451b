#include <dirent.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <sys/time.h>
#include <unistd.h>

#include "problems.h"

/* R handles all of these without SA_ONSTACK. */
static const int host_signals[] = {SIGINT, SIGCHLD, SIGPROF, SIGUSR1, SIGPIPE};

static pthread_t host_thread;
static _Atomic int handled, handled_elsewhere;

static void on_signal(int number) {
  volatile char more_than_a_goroutine_has[1 << 16];
  for (size_t i = 0; i < sizeof more_than_a_goroutine_has; i += 8) more_than_a_goroutine_has[i] = number;
  handled++;
  handled_elsewhere += !pthread_equal(pthread_self(), host_thread);
}

/* A thread blocks SIGURG until Go has adopted it. Until then no host knows of it, and only signals
 * for the whole process can reach it: those have a test of their own. */
static bool is_running(pid_t thread) {
  char text[256];
  unsigned long long blocked = ~0ull;
  snprintf(text, sizeof text, "/proc/self/task/%d/status", thread);
  FILE *status = fopen(text, "r");
  if (!status) return false;
  while (fgets(text, sizeof text, status)) sscanf(text, "SigBlk: %llx", &blocked);
  fclose(status);
  return !(blocked >> (SIGURG - 1) & 1);
}

static void signal_every_thread(int number) {
  DIR *tasks = opendir("/proc/self/task");
  for (struct dirent *task; (task = readdir(tasks));)
    if (is_running(atoi(task->d_name))) tgkill(getpid(), atoi(task->d_name), number);
  closedir(tasks);
}

static void solve_under_signals(void) {
  endless hard = make_endless();
  host_thread = pthread_self();
  handled = 0;
  struct sigaction before[COUNT(host_signals)];
  for (int i = 0; i < COUNT(host_signals); i++)
    sigaction(host_signals[i], &(struct sigaction){.sa_handler = on_signal}, before + i);
  for (int round = 0; round < 5; round++) {
    l0bnb_job *job = start_endless(&hard);
    for (int i = 0; i < 10; i++) {
      OK(l0bnb_job_wait, job, 0.002, NULL);
      signal_every_thread(host_signals[i % COUNT(host_signals)]);
    }
    OK(l0bnb_job_free, job);
  }
  CHECK(handled == 50 && handled_elsewhere == 0);
  for (int i = 0; i < COUNT(host_signals); i++) sigaction(host_signals[i], before + i, NULL);
  free_endless(&hard);
}

TEST(host_signal_handlers_never_run_on_the_solvers_threads) {
  solve_under_signals();
  CHECK(in_child(solve_under_signals) == 0);
}

static void start_threads_with_signals_pending(void) {
  sigset_t pending;
  sigemptyset(&pending);
  handled = 0;
  for (int i = 0; i < COUNT(host_signals); i++) {
    sigaddset(&pending, host_signals[i]);
    pthread_sigmask(SIG_BLOCK, &pending, NULL);
    signal(host_signals[i], on_signal);
    kill(getpid(), host_signals[i]);
  }
  endless hard = make_endless();
  await_search(start_endless(&hard));
  CHECK(handled == 0);
  pthread_sigmask(SIG_UNBLOCK, &pending, NULL);
  CHECK(handled == COUNT(host_signals));
}

TEST(a_new_thread_takes_no_signal_that_awaits_the_host) { CHECK(in_child(start_threads_with_signals_pending) == 0); }

static void *check_mask_is_kept(void *unused) {
  sigset_t mask;
  sigemptyset(&mask);
  sigaddset(&mask, SIGUSR2);
  pthread_sigmask(SIG_SETMASK, &mask, NULL);
  for (int call = 0; call < 2; call++) {
    OK(l0bnb_memory_available, NULL);
    pthread_sigmask(SIG_SETMASK, NULL, &mask);
    for (int number = 1; number < 32; number++) CHECK(sigismember(&mask, number) == (number == SIGUSR2));
  }
  return unused;
}

TEST(a_call_leaves_the_signal_mask_as_it_was) {
  pthread_t thread;
  pthread_create(&thread, NULL, check_mask_is_kept, NULL);
  pthread_join(thread, NULL);
}

static void load_after_installing_handlers(void) {
  for (int i = 0; i < COUNT(host_signals); i++) signal(host_signals[i], on_signal);
  OK(l0bnb_memory_available, NULL);
  for (int i = 0; i < COUNT(host_signals); i++) {
    struct sigaction action;
    sigaction(host_signals[i], NULL, &action);
    CHECK(action.sa_handler == on_signal && !(action.sa_flags & SA_ONSTACK));
  }
}

TEST(loading_leaves_the_hosts_handlers_as_they_were) { CHECK(in_child(load_after_installing_handlers) == 0); }

static void *interrupt_once_signalled(void *job) {
  while (!handled) usleep(1000);
  OK(l0bnb_job_interrupt, job);
  return NULL;
}

/* The job ends only if the handler runs during the wait for it. */
static void signal_a_blocking_wait(void) {
  endless hard = make_endless();
  l0bnb_job *job = start_endless(&hard);
  sigset_t timer_signal;
  sigemptyset(&timer_signal);
  sigaddset(&timer_signal, SIGPROF);
  pthread_sigmask(SIG_BLOCK, &timer_signal, NULL);
  handled = 0;
  pthread_t watcher;
  pthread_create(&watcher, NULL, interrupt_once_signalled, job);
  pthread_sigmask(SIG_UNBLOCK, &timer_signal, NULL);
  signal(SIGPROF, on_signal);
  setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_usec = 100000}, NULL);
  CHECK(has_status(finish(job), "interrupted"));
}

TEST(a_signal_is_handled_during_a_blocking_wait) { CHECK(in_child(signal_a_blocking_wait) == 0); }
