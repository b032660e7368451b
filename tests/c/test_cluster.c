/* The calls that a cluster is built on. */
#include "problems.h"

static void set_text(l0bnb_options *options, const char *name, const char *text) {
  OK(l0bnb_options_set_strings, options, name, &text, 1);
}

TEST(the_summaries_of_two_halves_give_the_best_model_of_all_rows) {
  problem data = make_problem(1);
  l0bnb_options *options = options_for(usual);
  l0bnb_matrix *half;
  l0bnb_result *result;
  double summaries[256];
  int64_t count = 0, each;
  for (int top = 0; top < N; top += N / 2, count += each) {
    OK(l0bnb_matrix_dense, data.x[top], L0BNB_FLOAT64, N / 2, P, P, 1, &half);
    OK(l0bnb_summarise, half, data.y + top, N / 2, NULL, summaries + count, COUNT(summaries) - count, &each);
    REFUSED("20 rows but y has 19", l0bnb_summarise, half, data.y, N / 2 - 1, NULL, summaries, COUNT(summaries), NULL);
    if (top == 0) OK(l0bnb_matrix_free, half);
  }
  OK(l0bnb_options_set_doubles, options, "summary", summaries, count);
  OK(l0bnb_solve, half, NULL, 0, options, &result);
  check_optimal(result, enumerate(&data, usual));
  OK(l0bnb_result_free, result);

  set_text(options, "checkpoint", "never-written");
  REFUSED("needs the digest", l0bnb_solve, half, NULL, 0, options, &result);
  OK(l0bnb_options_set_doubles, options, "summary", summaries, count - 1);
  REFUSED("summary is not one", l0bnb_solve, half, NULL, 0, options, &result);
  OK(l0bnb_options_free, options);
  OK(l0bnb_matrix_free, half);
}

TEST(only_a_job_on_a_cluster_takes_parcels_and_a_helper_refuses_a_bad_one) {
  endless hard = make_endless();
  int64_t size;
  l0bnb_job *job = start_endless(&hard);
  REFUSED("not started with the option", l0bnb_job_exchange, job, 0, NULL, 0, 0, NULL, 0, &size);
  OK(l0bnb_job_free, job);

  set_text(hard.options, "cluster", "help");
  job = start_endless(&hard);
  REFUSED("0 or more", l0bnb_job_exchange, job, -1, NULL, 0, 0, NULL, 0, &size);
  OK(l0bnb_job_exchange, job, 0, NULL, 0, 0, NULL, 0, &size);
  CHECK(size == 0);
  l0bnb_job_exchange(job, 0, "no parcel", 9, 0, NULL, 0, &size, NULL); /* it may have failed by its return */
  OK(l0bnb_job_wait, job, INFINITY, NULL);
  REFUSED("another release", l0bnb_job_exchange, job, 0, NULL, 0, 0, NULL, 0, &size);
  OK(l0bnb_job_free, job);
  free_endless(&hard);
}
