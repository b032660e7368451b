#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>

#include "producer.h"

static problem data;
static l0bnb_matrix *inherited;
static l0bnb_job *running;

static void solve_afresh(void) {
  l0bnb_matrix *matrix = matrix_of(&data);
  check_solves(matrix, &data);
  OK(l0bnb_matrix_free, matrix);
}

static void use_stale_handles(void) {
  long threads = process_status("Threads:"); /* one, and any of an emulator's */
  FAILS(L0BNB_BAD_HANDLE, "fork", l0bnb_job_free, running);
  CHECK(process_status("Threads:") == threads);
  solve_afresh();
  FAILS(L0BNB_BAD_HANDLE, "fork", l0bnb_job_wait, running, INFINITY, NULL);
  FAILS(L0BNB_BAD_HANDLE, "fork", l0bnb_matrix_free, inherited);
}

TEST(a_child_forked_during_a_solve_works_and_finds_old_handles_stale) {
  data = make_problem(12);
  inherited = matrix_of(&data);
  endless hard = make_endless();
  running = start_endless(&hard);
  for (int i = 0; i < 10; i++) CHECK(in_child(use_stale_handles) == 0);
  await_search(running);
  OK(l0bnb_job_free, running);
  free_endless(&hard);
  check_solves(inherited, &data);
  OK(l0bnb_matrix_free, inherited);
}

/* Every third generation leaves the library alone, and every other closes its descriptors. */
static void descend(void) {
  static int generation;
  if (++generation % 2 == 0)
    for (int descriptor = 3; descriptor < 64; descriptor++) close(descriptor);
  if (generation % 3) solve_afresh();
  if (generation < 7) CHECK(in_child(descend) == 0);
  solve_afresh();
}

TEST(every_generation_of_forks_can_solve) {
  data = make_problem(12);
  CHECK(in_child(descend) == 0);
}

static void *solve_on_thread(void *unused) {
  solve_afresh();
  return unused;
}

static void race_to_the_first_call(void) {
  pthread_t threads[4];
  for (int i = 0; i < COUNT(threads); i++) pthread_create(threads + i, NULL, solve_on_thread, NULL);
  for (int i = 0; i < COUNT(threads); i++) pthread_join(threads[i], NULL);
}

TEST(threads_of_a_forked_child_may_race_to_the_first_call) {
  data = make_problem(12);
  CHECK(in_child(race_to_the_first_call) == 0);
}

static void run_out_of_descriptors(void) {
  struct rlimit limit;
  getrlimit(RLIMIT_NOFILE, &limit);
  setrlimit(RLIMIT_NOFILE, &(struct rlimit){0, limit.rlim_max});
  l0bnb_matrix *matrix;
  FAILS(L0BNB_INTERNAL, "after a fork (Too many open files)", import_array, table_node(&data, 0, N), &matrix);
  CHECK(matrix == NULL && unreleased == 0);
  setrlimit(RLIMIT_NOFILE, &limit);
  solve_afresh();
}

TEST(a_forked_child_that_cannot_load_the_library_says_why_and_may_retry) {
  data = make_problem(12);
  CHECK(in_child(run_out_of_descriptors) == 0);
}
