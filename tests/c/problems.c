#include "problems.h"

const question usual = {.lambda_0 = 0.01, .lambda_2 = 0.01};

uint32_t random_below(uint64_t *state, uint32_t limit) {
  *state = *state * 6364136223846793005u + 1442695040888963407u;
  return (uint32_t)(*state >> 33) % limit;
}

static double noise(uint64_t *state) { return random_below(state, 2000001) / 1e6 - 1; }

problem make_problem(uint64_t seed) {
  problem data;
  for (int i = 0; i < N; i++) {
    int shared = random_below(&seed, 10);
    for (int j = 0; j < P; j++) data.x[i][j] = shared + random_below(&seed, 20);
    data.y[i] = 5 + 2 * data.x[i][1] - 1.5 * data.x[i][4] + data.x[i][6] + 12 * noise(&seed);
  }
  return data;
}

l0bnb_matrix *matrix_of(const problem *data) {
  l0bnb_matrix *matrix;
  OK(l0bnb_matrix_dense, data->x, L0BNB_FLOAT64, N, P, P, 1, &matrix);
  return matrix;
}

/* The inner products of the standardised columns, with y as column P. */
typedef struct {
  double mean[P + 1], scale[P + 1], products[P + 1][P + 1];
} moments;

static moments standardise(const problem *data, question asked) {
  moments m = {0};
  double z[N][P + 1], total = 0;
  for (int i = 0; i < N; i++) total += asked.weights ? asked.weights[i] : 1;
  for (int j = 0; j <= P; j++) {
    double squares = 0;
    for (int i = 0; i < N; i++) {
      z[i][j] = j < P ? data->x[i][j] : data->y[i];
      if (!asked.no_intercept) m.mean[j] += z[i][j] * (asked.weights ? asked.weights[i] : 1) / total;
    }
    for (int i = 0; i < N; i++) {
      z[i][j] = (z[i][j] - m.mean[j]) * sqrt(asked.weights ? asked.weights[i] : 1);
      squares += z[i][j] * z[i][j];
    }
    m.scale[j] = asked.no_normalize ? 1 : sqrt(squares);
  }
  for (int a = 0; a <= P; a++)
    for (int b = 0; b <= P; b++)
      for (int i = 0; i < N; i++) m.products[a][b] += z[i][a] * z[i][b] / (m.scale[a] * m.scale[b]);
  return m;
}

/* Ridge regression on a subset, by Gauss-Jordan elimination. */
static optimum fit(const moments *m, question asked, unsigned subset) {
  double a[P + 1][P + 1];
  memcpy(a, m->products, sizeof a);
  for (int j = 0; j < P; j++) a[j][j] += 2 * asked.lambda_2;
  for (int j = 0; j < P; j++)
    for (int row = 0; row <= P && subset >> j & 1; row++) {
      double factor = row == j ? 0 : a[row][j] / a[j][j];
      for (int col = 0; col <= P; col++) a[row][col] -= factor * a[j][col];
    }
  optimum model = {.objective = a[P][P] / 2 + asked.lambda_0 * __builtin_popcount(subset & ~asked.include),
                   .intercept = m->mean[P]};
  for (int j = 0; j < P; j++) {
    if (subset >> j & 1) model.coef[j] = a[j][P] / a[j][j] * m->scale[P] / m->scale[j];
    if (model.coef[j] * asked.sign < 0) model.objective = INFINITY;
    model.intercept -= model.coef[j] * m->mean[j];
  }
  return model;
}

optimum enumerate(const problem *data, question asked) {
  moments m = standardise(data, asked);
  optimum best = {.objective = INFINITY};
  for (unsigned subset = 0; subset < 1u << P; subset++) {
    if (subset & asked.exclude || (asked.k && __builtin_popcount(subset | asked.include) > asked.k)) continue;
    optimum model = fit(&m, asked, subset);
    if (model.objective < best.objective) best = model;
  }
  return best;
}

static void set_columns(l0bnb_options *options, const char *name, unsigned subset) {
  int64_t columns[P], count = 0;
  for (int j = 0; j < P; j++)
    if (subset >> j & 1) columns[count++] = j;
  OK(l0bnb_options_set_ints, options, name, columns, count);
}

l0bnb_options *options_for(question asked) {
  l0bnb_options *options;
  OK(l0bnb_options_new, &options);
  OK(l0bnb_options_set_double, options, "gap_tol", 1e-9);
  OK(l0bnb_options_set_double, options, "lambda_2", asked.lambda_2);
  if (asked.lambda_0) OK(l0bnb_options_set_double, options, "lambda_0", asked.lambda_0);
  if (asked.k) OK(l0bnb_options_set_double, options, "k", asked.k);
  if (asked.sign) OK(l0bnb_options_set_double, options, asked.sign > 0 ? "lower" : "upper", 0);
  if (asked.no_intercept) OK(l0bnb_options_set_double, options, "intercept", 0);
  if (asked.no_normalize) OK(l0bnb_options_set_double, options, "normalize", 0);
  if (asked.weights) OK(l0bnb_options_set_doubles, options, "sample_weight", asked.weights, N);
  set_columns(options, "include", asked.include);
  set_columns(options, "exclude", asked.exclude);
  return options;
}

void check_optimal(const l0bnb_result *result, optimum expected) {
  int64_t support[P], size;
  double nonzeros[P], coef[P] = {0};
  OK(l0bnb_result_ints, result, "support", support, P, &size);
  OK(l0bnb_result_doubles, result, "coef", nonzeros, P, NULL);
  for (int i = 0; i < size; i++) coef[support[i]] = nonzeros[i];
  CHECK(has_status(result, "optimal"));
  CHECK_NEAR(get_double(result, "objective"), expected.objective, 1e-8);
  CHECK(get_double(result, "lower_bound") <= expected.objective * (1 + 1e-11));
  CHECK(get_double(result, "gap") <= 1e-9);
  CHECK_NEAR(get_double(result, "intercept"), expected.intercept, 1e-6);
  for (int j = 0; j < P; j++) CHECK_NEAR(coef[j], expected.coef[j], 1e-6);
}

void check_solves(const l0bnb_matrix *matrix, const problem *data) {
  l0bnb_options *options = options_for(usual);
  l0bnb_result *result;
  OK(l0bnb_solve, matrix, data->y, N, options, &result);
  check_optimal(result, enumerate(data, usual));
  OK(l0bnb_result_free, result);
  OK(l0bnb_options_free, options);
}

void check_holds(const l0bnb_matrix *matrix, const double *expected, int64_t n, int64_t p) {
  int64_t rows, columns;
  OK(l0bnb_matrix_shape, matrix, &rows, &columns);
  CHECK(rows == n && columns == p);
  double column[n], one = 1;
  for (int64_t j = 0; j < p; j++) {
    OK(l0bnb_predict, matrix, &j, &one, 1, 0, column, n);
    for (int64_t i = 0; i < n; i++) CHECK_NEAR(column[i], expected[i * p + j], 1e-15);
  }
}

endless make_endless(void) {
  uint64_t seed = 1;
  endless hard = {.x = malloc(sizeof(double[ENDLESS_N][ENDLESS_P]))};
  for (int i = 0; i < ENDLESS_N * ENDLESS_P; i++) hard.x[i] = noise(&seed);
  for (int i = 0; i < ENDLESS_N; i++) hard.y[i] = noise(&seed);
  OK(l0bnb_matrix_dense, hard.x, L0BNB_FLOAT64, ENDLESS_N, ENDLESS_P, 1, ENDLESS_N, &hard.matrix);
  hard.options = options_for((question){.k = 20, .lambda_2 = 0.01});
  return hard;
}

l0bnb_job *start_endless(const endless *hard) {
  l0bnb_job *job;
  OK(l0bnb_job_start, L0BNB_SOLVE, hard->matrix, hard->y, ENDLESS_N, hard->options, &job);
  return job;
}

void free_endless(endless *hard) {
  OK(l0bnb_matrix_free, hard->matrix);
  OK(l0bnb_options_free, hard->options);
  free(hard->x);
}

l0bnb_progress await_search(l0bnb_job *job) {
  l0bnb_progress progress;
  do {
    OK(l0bnb_job_wait, job, 0.005, &progress);
    CHECK(!progress.done);
  } while (progress.nodes < 2);
  return progress;
}

double get_double(const l0bnb_result *result, const char *name) {
  double value = NAN;
  OK(l0bnb_result_doubles, result, name, &value, 1, NULL);
  return value;
}

int64_t get_int(const l0bnb_result *result, const char *name) {
  int64_t value = INT64_MIN;
  OK(l0bnb_result_ints, result, name, &value, 1, NULL);
  return value;
}

bool has_status(const l0bnb_result *result, const char *status) {
  const char *value;
  OK(l0bnb_result_strings, result, "status", &value, 1, NULL);
  return strcmp(value, status) == 0;
}

l0bnb_result *finish(l0bnb_job *job) {
  l0bnb_path *path;
  l0bnb_result *result;
  OK(l0bnb_job_path, job, &path);
  OK(l0bnb_job_free, job);
  OK(l0bnb_path_result, path, 0, &result);
  OK(l0bnb_path_free, path);
  return result;
}
