/* A search that is kept in a file. */
#include <unistd.h>

#include "problems.h"

static char folder[64], path[96];

static void set_checkpoint(l0bnb_options *options) {
  CHECK(mkdtemp(strcpy(folder, "/tmp/l0bnb-test-XXXXXX")));
  const char *name = strcat(strcpy(path, folder), "/search.l0bnb");
  OK(l0bnb_options_set_strings, options, "checkpoint", &name, 1);
}

static void remove_checkpoint(void) { CHECK(unlink(path) == 0 && rmdir(folder) == 0); }

TEST(a_job_that_is_freed_leaves_its_checkpoint) {
  endless hard = make_endless();
  set_checkpoint(hard.options);
  l0bnb_job *job = start_endless(&hard);
  l0bnb_progress seen = await_search(job);
  OK(l0bnb_job_free, job);
  OK(l0bnb_options_set_double, hard.options, "node_limit", 0);
  l0bnb_result *result = finish(start_endless(&hard));
  const char *warning;
  OK(l0bnb_result_strings, result, "checkpoint_warning", &warning, 1, NULL);
  CHECK(get_int(result, "nodes") >= seen.nodes && get_double(result, "lower_bound") >= seen.lower_bound && !*warning);
  OK(l0bnb_result_free, result);
  free_endless(&hard);
  remove_checkpoint();
}

TEST(a_checkpoint_serves_its_own_problem_alone) {
  problem data = make_problem(1), other = make_problem(2);
  l0bnb_matrix *matrix = matrix_of(&data);
  l0bnb_options *options = options_for(usual);
  l0bnb_result *result;
  REFUSED("name of a file", l0bnb_options_set_double, options, "checkpoint", 1);
  set_checkpoint(options);
  for (int run = 0; run < 2; run++) {
    OK(l0bnb_solve, matrix, data.y, N, options, &result);
    check_optimal(result, enumerate(&data, usual));
    OK(l0bnb_result_free, result);
    REFUSED("another problem: y differs", l0bnb_solve, matrix, other.y, N, options, &result);
    OK(l0bnb_options_set_double, options, "node_limit", 0);
  }
  OK(l0bnb_options_free, options);
  OK(l0bnb_matrix_free, matrix);
  remove_checkpoint();
}
