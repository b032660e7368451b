#include <pthread.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "host.h"

ISOLATED(the_limit_on_open_files_stays) {
  set_limit(RLIMIT_NOFILE, 256);
  load();
  CHECK(limit_of(RLIMIT_NOFILE) == 256 && solve() == L0BNB_OK && limit_of(RLIMIT_NOFILE) == 256);
}

ISOLATED(loading_starts_no_thread_and_reserves_no_heap) {
  long kilobytes = process_status("VmSize:");
  load();
  CHECK(process_status("Threads:") == 1 && process_status("VmSize:") - kilobytes < 100 << 10);
}

typedef struct {
  int resource;
  const char *usage, *advice; /* the label of what counts against it in kilobytes, and what the error says */
  bool is_set_late;           /* after a first solve */
  long room;
} squeeze;

static squeeze tried;
enum { WAS_REFUSED = 2 };

static void solve_in_a_squeeze(void) {
  setenv("GOMAXPROCS", "64", 1);
  load();
  if (tried.is_set_late) CHECK(solve() == L0BNB_OK);
  /* Root has no limit on threads, and another user's would count against ours. */
  if (tried.resource == RLIMIT_NPROC) CHECK(setuid(2000000000 + getpid()) == 0);
  rlim_t before = limit_of(tried.resource);
  set_limit(tried.resource, tried.usage ? (process_status(tried.usage) << 10) + (tried.room << 20) : tried.room);
  int code = solve();
  if (code == L0BNB_OK) return;
  CHECK(code == L0BNB_NO_MEMORY && (strstr(last_error.message, tried.advice) || strstr(last_error.message, "of memory")));
  set_limit(tried.resource, before);
  CHECK(solve() == L0BNB_OK);
  _exit(WAS_REFUSED);
}

/* The least room is too little, the most is enough, and none ends the process. */
static void sweep(squeeze least, long step, long most) {
  for (tried = least; tried.room <= most; tried.room += step) {
    int status = in_child(solve_in_a_squeeze);
    bool was_refused = WIFEXITED(status) && WEXITSTATUS(status) == WAS_REFUSED;
    bool is_right = was_refused ? tried.room + step <= most : status == 0 && tried.room > least.room;
    if (!is_right) fail(__FILE__, __LINE__, "with a room of %ld the status is %#x", tried.room, status);
  }
}

TEST(any_limit_on_address_space_gives_a_model_or_an_error) {
  sweep((squeeze){RLIMIT_AS, "VmSize:", "ulimit -v", false, 100}, 150, 2200);
  sweep((squeeze){RLIMIT_AS, "VmSize:", "ulimit -v", true, 1}, 60, 500);
}

/* Python with NumPy leaves about this much of `ulimit -v 2000000`. */
ISOLATED(threads_leave_room_to_solve_under_a_limit_of_two_gigabytes) {
  load();
  set_limit(RLIMIT_AS, (process_status("VmSize:") << 10) + (1780ul << 20));
  CHECK(solve() == L0BNB_OK);
}

TEST(any_limit_on_data_gives_a_model_or_an_error) {
  sweep((squeeze){RLIMIT_DATA, "VmData:", "ulimit -d", false, 1}, 40, 400);
  sweep((squeeze){RLIMIT_DATA, "VmData:", "ulimit -d", true, 1}, 30, 200);
}

TEST(any_limit_on_open_files_gives_a_model_or_an_error) { sweep((squeeze){RLIMIT_NOFILE, NULL, "ulimit -n", false, 3}, 2, 20); }

static void become_another_user(void) { _exit(setuid(2000000000 + getpid()) != 0); }

TEST(any_limit_on_threads_gives_a_model_or_an_error) {
  if (in_child(become_another_user) != 0) {
    printf("SKIPPED without root ... ");
    return;
  }
  sweep((squeeze){RLIMIT_NPROC, NULL, "ulimit -u", false, 2}, 5, 40);
}

ISOLATED(a_huge_limit_on_the_stack_is_not_taken_for_each_thread) {
  pthread_attr_t as_after_ulimit_s;
  pthread_attr_init(&as_after_ulimit_s);
  pthread_attr_setstacksize(&as_after_ulimit_s, 4ul << 30);
  pthread_setattr_default_np(&as_after_ulimit_s);
  set_limit(RLIMIT_AS, 3ul << 30);
  load();
  CHECK(solve() == L0BNB_OK);
}
