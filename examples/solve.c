/* Finds the three of 100 columns that made y, and proves that no model is better.
 *
 *     cc solve.c $(pkg-config --cflags --libs l0bnb) -o solve
 */
#include <l0bnb.h>
#include <stdio.h>
#include <stdlib.h>

enum { N = 60, P = 100 };

static double x[N][P], y[N];
static l0bnb_error error;

static void check(int code) {
  if (code == L0BNB_OK) return;
  fprintf(stderr, "%s\n", error.message);
  exit(1);
}

static double uniform(void) { return (double)rand() / RAND_MAX - 0.5; }

int main(void) {
  for (int i = 0; i < N; i++) {
    for (int j = 0; j < P; j++) x[i][j] = uniform();
    y[i] = 2 * x[i][3] - 3 * x[i][17] + 1.5 * x[i][42] + 0.3 * uniform();
  }

  l0bnb_matrix *matrix;
  l0bnb_options *options;
  l0bnb_result *result;
  check(l0bnb_matrix_dense(x, L0BNB_FLOAT64, N, P, P, 1, &matrix, &error));
  check(l0bnb_options_new(&options, &error));
  check(l0bnb_options_set_double(options, "lambda_0", 0.01, &error));
  check(l0bnb_solve(matrix, y, N, options, &result, &error));

  const char *status, *selected[P];
  double objective, lower_bound, coef[P];
  int64_t size;
  check(l0bnb_result_strings(result, "status", &status, 1, NULL, &error));
  check(l0bnb_result_doubles(result, "objective", &objective, 1, NULL, &error));
  check(l0bnb_result_doubles(result, "lower_bound", &lower_bound, 1, NULL, &error));
  check(l0bnb_result_strings(result, "selected", selected, P, &size, &error));
  check(l0bnb_result_doubles(result, "coef", coef, P, NULL, &error));
  printf("%s: the objective is %.6f, and no model is below %.6f\n", status, objective, lower_bound);
  for (int64_t i = 0; i < size; i++) printf("%-4s % .3f\n", selected[i], coef[i]);

  l0bnb_result_free(result, NULL);
  l0bnb_options_free(options, NULL);
  l0bnb_matrix_free(matrix, NULL);
  return 0;
}
