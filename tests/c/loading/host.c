#include "host.h"

#include <dlfcn.h>

#define CALL(function, ...) ((__typeof__(&function))dlsym(library, #function))(__VA_ARGS__, &last_error)

static void *library;

void load(void) { CHECK((library = dlopen("libl0bnb.so.0", RTLD_NOW))); }

int solve(void) {
  enum { ROWS = 200, COLUMNS = 2000 };
  static double x[COLUMNS][ROWS], y[ROWS];
  srand48(1);
  for (int j = 0; j < COLUMNS; j++)
    for (int i = 0; i < ROWS; i++) x[j][i] = drand48();
  for (int i = 0; i < ROWS; i++) y[i] = x[7][i] - x[1234][i];
  l0bnb_matrix *matrix;
  l0bnb_options *options;
  l0bnb_result *result;
  int64_t support[2];
  if (CALL(l0bnb_matrix_dense, x, L0BNB_FLOAT64, ROWS, COLUMNS, 1, ROWS, &matrix) || CALL(l0bnb_options_new, &options) ||
      CALL(l0bnb_options_set_double, options, "k", 2) || CALL(l0bnb_solve, matrix, y, ROWS, options, &result) ||
      CALL(l0bnb_result_ints, result, "support", support, 2, NULL))
    return last_error.code;
  CHECK(support[0] == 7 && support[1] == 1234);
  return L0BNB_OK;
}

rlim_t limit_of(int resource) {
  struct rlimit limit;
  getrlimit(resource, &limit);
  return limit.rlim_cur;
}

void set_limit(int resource, rlim_t value) {
  struct rlimit limit;
  getrlimit(resource, &limit);
  limit.rlim_cur = value < limit.rlim_max ? value : limit.rlim_max;
  CHECK(setrlimit(resource, &limit) == 0);
}
