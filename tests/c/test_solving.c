#include "problems.h"

/* A solve that leaves only its result alive. */
static l0bnb_result *solve(const problem *data, l0bnb_options *options) {
  l0bnb_matrix *matrix = matrix_of(data);
  l0bnb_result *result;
  OK(l0bnb_solve, matrix, data->y, N, options, &result);
  OK(l0bnb_matrix_free, matrix);
  OK(l0bnb_options_free, options);
  return result;
}

static question random_question(uint64_t *seed, double *weights) {
  question asked = {.lambda_2 = (double[]){0, 0.001, 0.1}[random_below(seed, 3)], .k = random_below(seed, 5)};
  if (!asked.k || random_below(seed, 2)) asked.lambda_0 = 0.002 * (1 + random_below(seed, 20));
  if (random_below(seed, 2)) asked.include = 1u << random_below(seed, P);
  if (random_below(seed, 2)) asked.exclude = 1u << random_below(seed, P) & ~asked.include;
  asked.sign = (int)random_below(seed, 3) - 1;
  asked.no_intercept = random_below(seed, 4) == 0;
  asked.no_normalize = random_below(seed, 4) == 0;
  for (int i = 0; i < N; i++) weights[i] = random_below(seed, 4);
  if (random_below(seed, 2)) asked.weights = weights;
  return asked;
}

TEST(random_options_agree_with_enumeration) {
  for (uint64_t trial = 0, seed = 7; trial < 200; trial++) {
    problem data = make_problem(trial), untouched = data;
    double weights[N];
    question asked = random_question(&seed, weights);
    l0bnb_result *result = solve(&data, options_for(asked));
    check_optimal(result, enumerate(&data, asked));
    CHECK(memcmp(&data, &untouched, sizeof data) == 0);
    OK(l0bnb_result_free, result);
  }
}

TEST(search_options_leave_the_optimum_alone) {
  const char *branchings[] = {"curvature", "most_fractional", "strong"}, *orders[] = {"best_first", "breadth_first"};
  problem data = make_problem(1);
  for (int i = 0; i < 6; i++) {
    l0bnb_options *options = options_for(usual);
    OK(l0bnb_options_set_strings, options, "branching", branchings + i % 3, 1);
    OK(l0bnb_options_set_strings, options, "order", orders + i / 3, 1);
    OK(l0bnb_options_set_double, options, "depth_first_levels", i / 3 * 2);
    OK(l0bnb_options_set_double, options, "threads", 1 + i);
    OK(l0bnb_options_set_double, options, "node_limit", INFINITY);
    OK(l0bnb_options_set_double, options, "memory_limit", 1e9);
    OK(l0bnb_options_set_doubles, options, "warm_start", data.x[0], P);
    l0bnb_result *result = solve(&data, options);
    check_optimal(result, enumerate(&data, usual));
    OK(l0bnb_result_free, result);
  }
}

TEST(a_grid_gives_each_combination_in_order) {
  problem data = make_problem(2);
  l0bnb_matrix *matrix = matrix_of(&data);
  l0bnb_options *options = options_for((question){0});
  const int64_t sizes[] = {3, 1, 5};
  const double ridges[] = {0.1, 0};
  OK(l0bnb_options_set_ints, options, "k", sizes, 3);
  OK(l0bnb_options_set_doubles, options, "lambda_2", ridges, 2);
  l0bnb_path *path;
  l0bnb_result *result;
  int64_t length;
  OK(l0bnb_gridsolve, matrix, data.y, N, options, &path);
  OK(l0bnb_path_length, path, &length);
  CHECK(length == 6);
  for (int i = 0; i < length; i++) {
    OK(l0bnb_path_result, path, i, &result);
    CHECK(get_int(result, "k") == sizes[i % 3] && get_double(result, "lambda_2") == ridges[i / 3]);
    check_optimal(result, enumerate(&data, (question){.k = sizes[i % 3], .lambda_2 = ridges[i / 3]}));
    OK(l0bnb_result_free, result);
  }
  REFUSED("has 6 results", l0bnb_path_result, path, 6, &result);
  REFUSED("index -1", l0bnb_path_result, path, -1, &result);
  OK(l0bnb_path_free, path);
  OK(l0bnb_options_free, options);
  OK(l0bnb_matrix_free, matrix);
}

TEST(a_picked_path_is_optimal_up_to_max_nonzeros) {
  problem data = make_problem(3);
  l0bnb_matrix *matrix = matrix_of(&data);
  l0bnb_options *options = options_for((question){.lambda_2 = 0.01});
  OK(l0bnb_options_set_double, options, "max_nonzeros", 3);
  l0bnb_path *path;
  int64_t length, size = 0;
  OK(l0bnb_gridsolve, matrix, data.y, N, options, &path);
  OK(l0bnb_path_length, path, &length);
  for (int i = 0; i < length; i++) {
    l0bnb_result *result;
    OK(l0bnb_path_result, path, i, &result);
    check_optimal(result, enumerate(&data, (question){.lambda_0 = get_double(result, "lambda_0"), .lambda_2 = 0.01}));
    OK(l0bnb_result_ints, result, "support", NULL, 0, &size);
    OK(l0bnb_result_free, result);
  }
  CHECK(size == 3);
  OK(l0bnb_path_free, path);
  OK(l0bnb_options_free, options);
  OK(l0bnb_matrix_free, matrix);
}

TEST(the_toolkit_path_takes_its_first_big_m_from_the_warm_start) {
  const double x[] = {1, 0, 0, 1}, y[] = {3, 4}, ridge = 0.5;
  l0bnb_matrix *matrix;
  OK(l0bnb_matrix_dense, x, L0BNB_FLOAT64, 2, 2, 2, 1, &matrix);
  l0bnb_options *options =
      options_for((question){.lambda_0 = 0.1, .lambda_2 = ridge, .no_intercept = true, .no_normalize = true});
  OK(l0bnb_options_set_double, options, "m_multiplier", 1.25);
  OK(l0bnb_options_set_double, options, "grid_warm_start", 0);
  l0bnb_job *job;
  OK(l0bnb_job_start, L0BNB_TOOLKIT_PATH, matrix, y, 2, options, &job);
  l0bnb_result *result = finish(job);
  CHECK_NEAR(get_double(result, "big_m"), 1.25 * y[0] / (1 + 2 * ridge), 1e-9);
  CHECK(get_int(result, "at_bound") == 1);
  OK(l0bnb_result_free, result);
  OK(l0bnb_options_free, options);
  OK(l0bnb_matrix_free, matrix);
}

TEST(a_result_describes_its_fit) {
  problem data = make_problem(4);
  question asked = {.k = 3};
  optimum best = enumerate(&data, asked);
  double rss = 0, tss = 0, mean = 0;
  for (int i = 0; i < N; i++) mean += data.y[i] / N;
  for (int i = 0; i < N; i++) {
    double residual = data.y[i] - best.intercept;
    for (int j = 0; j < P; j++) residual -= best.coef[j] * data.x[i][j];
    rss += residual * residual;
    tss += (data.y[i] - mean) * (data.y[i] - mean);
  }
  l0bnb_result *result = solve(&data, options_for(asked));
  CHECK_NEAR(get_double(result, "rss"), rss, 1e-9);
  CHECK_NEAR(get_double(result, "r2"), 1 - rss / tss, 1e-9);
  CHECK_NEAR(get_double(result, "aic"), N * log(rss / N) + 2 * 4, 1e-9);
  CHECK_NEAR(get_double(result, "bic"), N * log(rss / N) + 4 * log(N), 1e-9);
  CHECK_NEAR(get_double(result, "ebic"), N * log(rss / N) + 4 * log(N) + 2 * log(8 * 7 * 6 / 6), 1e-9);
  CHECK(get_int(result, "columns") == P && get_int(result, "at_bound") == 0);
  CHECK(get_int(result, "depth") <= get_int(result, "nodes") && get_double(result, "seconds") > 0);
  int64_t count;
  OK(l0bnb_result_doubles, result, "history", NULL, 0, &count);
  CHECK(count >= 4 && count % 4 == 0);
  double history[count];
  OK(l0bnb_result_doubles, result, "history", history, count, NULL);
  CHECK(history[count - 3] == get_int(result, "nodes"));
  CHECK(history[count - 2] == get_double(result, "objective") && history[count - 1] == get_double(result, "lower_bound"));
  OK(l0bnb_result_free, result);
}

TEST(a_getter_writes_no_more_than_its_capacity) {
  problem data = make_problem(4);
  l0bnb_result *result = solve(&data, options_for((question){.k = 3}));
  int64_t support[] = {-7, -7, -7}, count;
  OK(l0bnb_result_ints, result, "support", support, 2, &count);
  CHECK(count == 3 && support[0] == 1 && support[1] == 4 && support[2] == -7);
  REFUSED("length of values is -1", l0bnb_result_ints, result, "support", support, -1, &count);
  REFUSED("values is NULL", l0bnb_result_ints, result, "support", NULL, 2, &count);
  REFUSED("unknown field of ints \"gap\"", l0bnb_result_ints, result, "gap", support, 2, &count);
  OK(l0bnb_result_free, result);
}

TEST(count_from_shifts_indices_and_made_up_names) {
  problem data = make_problem(4);
  l0bnb_options *options = options_for((question){.k = 2});
  OK(l0bnb_options_set_double, options, "include", 1);
  OK(l0bnb_options_set_strings, options, "exclude", ((const char *[]){"x2", "x3", "x4", "x5", "x6", "x7"}), 6);
  OK(l0bnb_options_set_double, options, "count_from", 1);
  l0bnb_result *result = solve(&data, options);
  int64_t support[2];
  const char *selected[2];
  OK(l0bnb_result_ints, result, "support", support, 2, NULL);
  OK(l0bnb_result_strings, result, "selected", selected, 2, NULL);
  CHECK(support[0] == 1 && support[1] == 8 && !strcmp(selected[0], "x1") && !strcmp(selected[1], "x8"));
  OK(l0bnb_result_free, result);
}

TEST(cross_validation_picks_the_simplest_model_within_one_standard_error) {
  const double losses[] = {9, 3, 1, 9, 3, 3}, weights[] = {1, 1}, complexity[] = {1, 2, 3};
  double mean[3], spread[3], ridges[8];
  int64_t best, one_se, count;
  OK(l0bnb_cv_choose, losses, weights, 2, complexity, 3, mean, spread, &best, &one_se);
  CHECK(best == 2 && one_se == 1 && mean[0] == 9 && mean[2] == 2 && spread[1] == 0);
  CHECK_NEAR(spread[2], 1, 1e-15);
  REFUSED("0 folds", l0bnb_cv_choose, losses, weights, 0, complexity, 3, mean, spread, &best, &one_se);
  REFUSED("mean is NULL", l0bnb_cv_choose, losses, weights, 2, complexity, 3, NULL, spread, &best, &one_se);
  OK(l0bnb_cv_default, "lambda_2", ridges, 8, &count);
  CHECK(count == 3 && ridges[0] == 0.003 && ridges[2] == 0.3);
  REFUSED("\"folds\"", l0bnb_cv_default, "folds", ridges, 8, &count);
}
