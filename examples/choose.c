/* Chooses a model's size by the extended BIC, and refits it with no ridge. */
#include <l0bnb.h>
#include <stdio.h>
#include <stdlib.h>

enum { N = 300, P = 20 };

static l0bnb_error error;

static void check(int code) {
  if (code == L0BNB_OK) return;
  fprintf(stderr, "%s\n", error.message);
  exit(1);
}

static double ebic_of(const l0bnb_result *result) {
  double ebic;
  check(l0bnb_result_doubles(result, "ebic", &ebic, 1, NULL, &error));
  return ebic;
}

static l0bnb_result *choose(const l0bnb_path *path) {
  int64_t length;
  l0bnb_result *best, *next;
  check(l0bnb_path_length(path, &length, &error));
  check(l0bnb_path_empty_model(path, &best, &error)); /* NULL if the path has it */
  for (int64_t i = 0; i < length; i++) {
    check(l0bnb_path_result(path, i, &next, &error));
    int is_better = !best || ebic_of(next) < ebic_of(best);
    l0bnb_result_free(is_better ? best : next, NULL);
    if (is_better) best = next;
  }
  return best;
}

static void warn(const l0bnb_result *result, const char *field) {
  const char *warning;
  check(l0bnb_result_strings(result, field, &warning, 1, NULL, &error));
  if (*warning) fprintf(stderr, "%s\n", warning);
}

int main(void) {
  static double x[N][P], y[N];
  for (int i = 0; i < N; i++) {
    for (int j = 0; j < P; j++) x[i][j] = (double)rand() / RAND_MAX;
    y[i] = 3 * x[i][2] - 2 * x[i][11] + 0.1 * rand() / RAND_MAX;
  }
  l0bnb_matrix *matrix;
  l0bnb_options *options;
  l0bnb_path *path;
  const char *grid = "ebic";
  check(l0bnb_matrix_dense(x, L0BNB_FLOAT64, N, P, P, 1, &matrix, &error));
  check(l0bnb_options_new(&options, &error));
  check(l0bnb_options_set_strings(options, "grid", &grid, 1, &error));
  check(l0bnb_gridsolve(matrix, y, N, options, &path, &error));
  l0bnb_result *chosen = choose(path), *refit;
  warn(chosen, "edge_warning");
  warn(chosen, "gap_warning");

  int64_t support[P], size;
  check(l0bnb_result_ints(chosen, "support", support, P, &size, &error));
  check(l0bnb_options_set_ints(options, "include", support, size, &error));
  check(l0bnb_options_set_ints(options, "k", &size, 1, &error));
  check(l0bnb_options_set_double(options, "lambda_2", 0, &error));
  check(l0bnb_solve(matrix, y, N, options, &refit, &error));

  double coef[P];
  const char *names[P];
  check(l0bnb_result_doubles(refit, "coef", coef, P, &size, &error));
  check(l0bnb_result_strings(refit, "selected", names, P, NULL, &error));
  for (int64_t i = 0; i < size; i++) printf("%-4s %.1f\n", names[i], coef[i]);

  l0bnb_result_free(refit, NULL);
  l0bnb_result_free(chosen, NULL);
  l0bnb_path_free(path, NULL);
  l0bnb_options_free(options, NULL);
  l0bnb_matrix_free(matrix, NULL);
  return 0;
}
