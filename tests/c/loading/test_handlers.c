#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include "host.h"

static sigjmp_buf recovery;
static volatile sig_atomic_t handled;

static void count_signal(int number) { handled += number > 0; }

/* As R does, it trusts SA_NODEFER and does not restore the mask. */
static void jump_out(int number) { siglongjmp(recovery, number); }

static void handle(int number, void (*handler)(int), int flags) {
  CHECK(sigaction(number, &(struct sigaction){.sa_handler = handler, .sa_flags = flags}, NULL) == 0);
}

static bool is_shared(int number) { return number == SIGSEGV || number == SIGBUS || number == SIGFPE || number == SIGURG; }

static void check_actions(const struct sigaction *before, bool has_started) {
  enum { FLAGS = SA_ONSTACK | SA_SIGINFO | SA_RESTART | SA_NODEFER };
  for (int number = 1; number < NSIG; number++) {
    struct sigaction now = {0};
    sigaction(number, NULL, &now);
    if (has_started && is_shared(number)) continue;
    if (now.sa_handler != before[number].sa_handler || (now.sa_flags ^ before[number].sa_flags) & FLAGS)
      fail(__FILE__, __LINE__, "the action for signal %d has changed", number);
  }
}

ISOLATED(loading_changes_no_handler_and_solving_only_those_that_are_shared) {
  handle(SIGINT, count_signal, 0);
  handle(SIGSEGV, count_signal, SA_NODEFER);
  handle(SIGUSR1, count_signal, SA_ONSTACK);
  handle(SIGPIPE, SIG_IGN, 0);
  struct sigaction before[NSIG] = {0};
  for (int number = 1; number < NSIG; number++) sigaction(number, NULL, before + number);
  load();
  check_actions(before, false);
  CHECK(solve() == L0BNB_OK);
  check_actions(before, true);
}

static void fault(void) { *(volatile char *)mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) = 1; }

static int overflow_the_stack(int depth) {
  volatile char page[4096];
  page[0] = depth;
  return depth < 0 ? 0 : overflow_the_stack(depth + 1) + page[0];
}

static void recover_twice_and_take_ctrl_c(void) {
  CHECK(solve() == L0BNB_OK);
  if (!sigsetjmp(recovery, 0)) overflow_the_stack(0);
  if (!sigsetjmp(recovery, 0)) fault();
  handled = 0;
  raise(SIGINT);
  CHECK(handled == 1 && solve() == L0BNB_OK);
}

ISOLATED(a_host_that_jumps_out_of_its_fault_handler_keeps_its_signals) {
  static char stack[1 << 17];
  sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
  set_limit(RLIMIT_STACK, 8 << 20);
  handle(SIGSEGV, jump_out, SA_ONSTACK | SA_NODEFER);
  handle(SIGINT, count_signal, 0);
  load();
  recover_twice_and_take_ctrl_c();
  CHECK(in_child(recover_twice_and_take_ctrl_c) == 0);
}

ISOLATED(a_thread_that_blocks_other_signals_still_has_its_faults_handled) {
  load();
  handle(SIGSEGV, jump_out, SA_NODEFER);
  handle(SIGURG, count_signal, 0);
  sigset_t blocked;
  sigfillset(&blocked);
  for (int number = 1; number < NSIG; number++)
    if (is_shared(number) || number == SIGALRM) sigdelset(&blocked, number);
  pthread_sigmask(SIG_SETMASK, &blocked, NULL);
  CHECK(solve() == L0BNB_OK);
  if (!sigsetjmp(recovery, 0)) fault();
  handled = 0;
  raise(SIGURG);
  CHECK(handled == 1);
}

static int sent;

static void die_after_a_solve(void) {
  set_limit(RLIMIT_CORE, 0);
  load();
  CHECK(solve() == L0BNB_OK);
  sent ? (void)raise(sent) : fault();
}

TEST(a_signal_that_the_host_does_not_handle_ends_it_as_usual) {
  const int signals[] = {0, SIGSEGV, SIGBUS, SIGFPE, SIGTERM};
  for (int i = 0; i < COUNT(signals); i++) {
    sent = signals[i];
    int status = in_child(die_after_a_solve);
    CHECK(WIFSIGNALED(status) && WTERMSIG(status) == (sent ? sent : SIGSEGV));
  }
}
