#include <malloc.h>
#include <unistd.h>

#include "producer.h"

/* Goes through everything that allocates: an Arrow import, options, a job, a path, a result, its strings. */
static void solve_and_free(const problem *data, int times) {
  for (int i = 0; i < times; i++) {
    l0bnb_matrix *matrix;
    l0bnb_options *options = options_for((question){.lambda_0 = 0.1, .lambda_2 = 1});
    l0bnb_result *result;
    OK(import_array, table_node(data, 0, N), &matrix);
    OK(l0bnb_solve, matrix, data->y, N, options, &result);
    CHECK(has_status(result, "optimal"));
    OK(l0bnb_result_free, result);
    OK(l0bnb_options_free, options);
    OK(l0bnb_matrix_free, matrix);
  }
}

/* A child has a new Go heap, in which a leak cannot hide in room that earlier tests left. */
static void solve_twenty_thousand_times(void) {
  problem data = make_problem(13);
  solve_and_free(&data, 2000);
  long kilobytes = process_status("VmRSS:"), threads = process_status("Threads:");
  size_t allocated = mallinfo2().uordblks;
  solve_and_free(&data, 18000);
  /* One goroutine left behind by each solve would be 36 MB, and one C string 576 kB. */
  CHECK(process_status("VmRSS:") < kilobytes + 8000);
  CHECK(mallinfo2().uordblks < allocated + 100000);
  CHECK(process_status("Threads:") <= threads + 4 + sysconf(_SC_NPROCESSORS_ONLN));
}

TEST(memory_and_threads_are_flat_over_many_solves) { CHECK(in_child(solve_twenty_thousand_times) == 0); }
