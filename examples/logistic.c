/* The best logistic model by BIC, and the chances that it gives. */
#include <l0bnb.h>
#include <stdio.h>

enum { N = 500, P = 20 };

static double uniform(void) {
  static uint64_t state = 1;
  state = state * 6364136223846793005u + 1442695040888963407u;
  return (double)(state >> 11) / 9007199254740992.0;
}

int main(void) {
  static double x[N][P], y[N], chance[N];
  for (int i = 0; i < N; i++) {
    for (int j = 0; j < P; j++) x[i][j] = uniform() - 0.5;
    y[i] = x[i][4] - x[i][9] + uniform() + uniform() > 1;
  }

  const char *family = "binomial", *criterion = "bic";
  l0bnb_error error;
  l0bnb_matrix *matrix = NULL;
  l0bnb_options *options = NULL;
  l0bnb_result *result = NULL;
  int64_t support[P], size = 0;
  double coef[P], intercept, deviance;
  int failed = l0bnb_matrix_dense(x, L0BNB_FLOAT64, N, P, P, 1, &matrix, &error) ||
               l0bnb_options_new(&options, &error) ||
               l0bnb_options_set_strings(options, "family", &family, 1, &error) ||
               l0bnb_options_set_strings(options, "criterion", &criterion, 1, &error) ||
               l0bnb_solve(matrix, y, N, options, &result, &error) ||
               l0bnb_result_ints(result, "support", support, P, &size, &error) ||
               l0bnb_result_doubles(result, "coef", coef, P, NULL, &error) ||
               l0bnb_result_doubles(result, "intercept", &intercept, 1, NULL, &error) ||
               l0bnb_result_doubles(result, "deviance", &deviance, 1, NULL, &error) ||
               l0bnb_predict(matrix, support, coef, size, intercept, chance, N, &error) ||
               l0bnb_means(family, chance, N, &error);
  if (failed) {
    fprintf(stderr, "%s\n", error.message);
  } else {
    for (int64_t i = 0; i < size; i++) printf("x%d %.2f\n", (int)support[i], coef[i]);
    printf("deviance %.1f, and a chance of %.2f in the first row\n", deviance, chance[0]);
  }
  l0bnb_result_free(result, NULL);
  l0bnb_options_free(options, NULL);
  l0bnb_matrix_free(matrix, NULL);
  return failed;
}
