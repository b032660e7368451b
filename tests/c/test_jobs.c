#include <pthread.h>

#include "producer.h"

static void check_unfinished(l0bnb_result *result, const char *status) {
  CHECK(has_status(result, status));
  CHECK(get_double(result, "objective") < 0.5 && get_double(result, "lower_bound") < get_double(result, "objective"));
  OK(l0bnb_result_free, result);
}

TEST(a_job_shows_progress_and_keeps_its_work_when_interrupted) {
  endless hard = make_endless();
  l0bnb_job *job = start_endless(&hard);
  l0bnb_progress early = await_search(job), late;
  CHECK(early.point == 0 && early.lower_bound < early.objective && early.gap > 0);
  OK(l0bnb_job_wait, job, 0.05, &late);
  CHECK(!late.done && late.seconds >= early.seconds + 0.05);
  REFUSED("seconds", l0bnb_job_wait, job, NAN, &late);
  OK(l0bnb_job_interrupt, job);
  OK(l0bnb_job_wait, job, INFINITY, &late);
  l0bnb_result *result = finish(job);
  CHECK(late.done == 1 && late.objective == get_double(result, "objective") && late.objective <= early.objective + 1e-12);
  check_unfinished(result, "interrupted");
  free_endless(&hard);
}

TEST(a_limit_is_a_status_and_not_an_error) {
  const char *limits[] = {"time_limit", "node_limit"};
  for (int i = 0; i < 2; i++) {
    endless hard = make_endless();
    OK(l0bnb_options_set_double, hard.options, limits[i], i ? 5 : 0.2);
    check_unfinished(finish(start_endless(&hard)), limits[i]);
    free_endless(&hard);
  }
}

TEST(a_job_copies_y_and_its_options) {
  problem data = make_problem(10), original = data;
  l0bnb_matrix *matrix = matrix_of(&data);
  l0bnb_options *options = options_for(usual);
  l0bnb_job *job;
  OK(l0bnb_job_start, L0BNB_SOLVE, matrix, data.y, N, options, &job);
  explicit_bzero(data.y, sizeof data.y);
  OK(l0bnb_options_set_double, options, "lambda_0", 1);
  OK(l0bnb_options_free, options);
  OK(l0bnb_matrix_free, matrix);
  l0bnb_result *result = finish(job);
  check_optimal(result, enumerate(&original, usual));
  OK(l0bnb_result_free, result);
}

static void *wait_for_path(void *job) {
  l0bnb_path *path;
  int code = l0bnb_job_path(job, &path, NULL);
  CHECK(code == L0BNB_OK || code == L0BNB_BAD_HANDLE);
  OK(l0bnb_path_free, path);
  return NULL;
}

TEST(freeing_a_running_job_ends_it_and_wakes_its_waiters) {
  endless hard = make_endless();
  l0bnb_job *job = start_endless(&hard);
  pthread_t waiter;
  pthread_create(&waiter, NULL, wait_for_path, job);
  await_search(job);
  OK(l0bnb_job_free, job);
  pthread_join(waiter, NULL);
  FAILS(L0BNB_BAD_HANDLE, "job handle is stale", l0bnb_job_interrupt, job);
  free_endless(&hard);
}

enum { THREADS = 8 };

static struct {
  problem data;
  l0bnb_matrix *matrix;
} shared;

static void run_threads(void *(*body)(void *)) {
  pthread_t threads[THREADS];
  for (intptr_t i = 0; i < THREADS; i++) CHECK(pthread_create(threads + i, NULL, body, (void *)i) == 0);
  for (int i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);
}

static void *solve_often(void *unused) {
  for (int i = 0; i < 25; i++) check_solves(shared.matrix, &shared.data);
  return unused;
}

TEST(many_threads_solve_on_one_matrix) {
  shared.data = make_problem(11);
  shared.matrix = matrix_of(&shared.data);
  run_threads(solve_often);
  OK(l0bnb_matrix_free, shared.matrix);
}

static _Atomic int frees;

static void *solve_or_free(void *number) {
  if ((intptr_t)number % 4 == 3) {
    frees += l0bnb_matrix_free(shared.matrix, NULL) == L0BNB_OK;
    return NULL;
  }
  l0bnb_options *options = options_for(usual);
  l0bnb_result *result;
  int code = l0bnb_solve(shared.matrix, shared.data.y, N, options, &result, NULL);
  CHECK(code == L0BNB_OK || code == L0BNB_BAD_HANDLE);
  if (result) check_optimal(result, enumerate(&shared.data, usual));
  OK(l0bnb_result_free, result);
  OK(l0bnb_options_free, options);
  return NULL;
}

TEST(frees_that_race_with_solves_release_once) {
  shared.data = make_problem(11);
  for (int round = 1; round <= 50; round++) {
    OK(import_array, table_node(&shared.data, 0, N), &shared.matrix);
    run_threads(solve_or_free);
    CHECK(frees == round && unreleased == 0);
  }
}
