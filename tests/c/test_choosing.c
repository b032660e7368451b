/* Criteria, grids of sizes and the warnings that go with a choice. */
#include "problems.h"

static l0bnb_path *solve_grid(const problem *data, l0bnb_options *options) {
  l0bnb_matrix *matrix = matrix_of(data);
  l0bnb_path *path;
  OK(l0bnb_gridsolve, matrix, data->y, N, options, &path);
  OK(l0bnb_matrix_free, matrix);
  OK(l0bnb_options_free, options);
  return path;
}

static l0bnb_result *last_of(l0bnb_path *path) {
  int64_t length;
  l0bnb_result *result;
  OK(l0bnb_path_length, path, &length);
  OK(l0bnb_path_result, path, length - 1, &result);
  OK(l0bnb_path_free, path);
  return result;
}

static bool says(const l0bnb_result *result, const char *field, const char *words) {
  const char *text;
  OK(l0bnb_result_strings, result, field, &text, 1, NULL);
  return *words ? strstr(text, words) != NULL : !*text;
}

static double squares_left(const problem *data, optimum fit) {
  double sum = 0;
  for (int i = 0; i < N; i++) {
    double residual = data->y[i] - fit.intercept;
    for (int j = 0; j < P; j++) residual -= fit.coef[j] * data->x[i][j];
    sum += residual * residual;
  }
  return sum;
}

TEST(criteria_belong_to_the_unshrunken_fit) {
  problem data = make_problem(4);
  question asked = {.k = 2, .include = 0x12};
  double rss = squares_left(&data, enumerate(&data, asked));
  double full = squares_left(&data, enumerate(&data, (question){.k = P}));
  double tss = squares_left(&data, enumerate(&data, (question){.lambda_0 = 1}));
  asked.lambda_2 = 0.5;
  l0bnb_result *result = last_of(solve_grid(&data, options_for(asked)));
  CHECK(get_double(result, "rss") > 1.1 * rss);
  CHECK_NEAR(get_double(result, "aic"), N * log(rss / N) + 2 * 3, 1e-9);
  CHECK_NEAR(get_double(result, "cp"), rss / (full / (N - P - 1)) - N + 2 * 3, 1e-9);
  CHECK_NEAR(get_double(result, "adj_r2"), 1 - rss / (N - 3) / (tss / (N - 1)), 1e-9);
  OK(l0bnb_result_free, result);
}

TEST(weights_set_n_only_as_counts) {
  problem data = make_problem(4);
  const struct { double weight, are_counts, n; } cases[] = {{3, 1, 3 * (N - 1)}, {3, 0, N - 1}, {1.0 / N, 1, N - 1}};
  for (int c = 0; c < COUNT(cases); c++) {
    double weights[N] = {0};
    for (int i = 1; i < N; i++) weights[i] = cases[c].weight;
    l0bnb_options *options = options_for((question){.k = 2, .weights = weights});
    if (!cases[c].are_counts) OK(l0bnb_options_set_double, options, "weights_are_counts", 0);
    l0bnb_result *result = last_of(solve_grid(&data, options));
    CHECK(get_double(result, "observations") == cases[c].n);
    CHECK_NEAR(get_double(result, "bic") - get_double(result, "aic"), 3 * (log(cases[c].n) - 2), 1e-9);
    OK(l0bnb_result_free, result);
  }
}

TEST(a_grid_of_sizes_warns_only_where_it_is_cut_short) {
  problem data = make_problem(4);
  for (int cut = 0; cut < 2; cut++) {
    l0bnb_options *options = options_for((question){0});
    OK(l0bnb_options_set_strings, options, "grid", (const char *[]){"cv"}, 1);
    if (cut) OK(l0bnb_options_set_double, options, "max_nonzeros", 2);
    l0bnb_result *result = last_of(solve_grid(&data, options));
    CHECK(get_int(result, "k") == (cut ? 2 : P));
    CHECK(says(result, "edge_warning", cut ? "Raise max_nonzeros" : "") && says(result, "gap_warning", ""));
    OK(l0bnb_result_free, result);
  }
}

TEST(a_path_offers_the_empty_model_and_one_point_does_not) {
  problem data = make_problem(4);
  l0bnb_path *path = solve_grid(&data, options_for((question){0}));
  l0bnb_result *empty;
  OK(l0bnb_path_empty_model, path, &empty);
  OK(l0bnb_path_free, path);
  check_optimal(empty, enumerate(&data, (question){.lambda_0 = 1}));
  CHECK(get_int(empty, "columns") == P && get_int(empty, "k") == 0);
  OK(l0bnb_result_free, empty);
  path = solve_grid(&data, options_for(usual));
  OK(l0bnb_path_empty_model, path, &empty);
  CHECK(empty == NULL);
  OK(l0bnb_path_free, path);
}

TEST(an_unproved_model_has_a_warning_and_an_ended_job_no_time_left) {
  endless hard = make_endless();
  OK(l0bnb_options_set_double, hard.options, "node_limit", 5);
  l0bnb_job *job = start_endless(&hard);
  double seconds;
  OK(l0bnb_job_seconds_left, job, &seconds);
  CHECK(isnan(seconds) || seconds >= 0);
  OK(l0bnb_job_wait, job, INFINITY, NULL);
  OK(l0bnb_job_seconds_left, job, &seconds);
  CHECK(seconds == 0);
  REFUSED("seconds is NULL", l0bnb_job_seconds_left, job, NULL);
  l0bnb_result *result = finish(job);
  CHECK(says(result, "gap_warning", "Raise node_limit"));
  OK(l0bnb_result_free, result);
  free_endless(&hard);
}

TEST(a_refit_on_wide_data_is_least_squares_and_proved) {
  endless hard = make_endless();
  l0bnb_options *options = options_for((question){.k = 2, .include = 0x21});
  l0bnb_result *result;
  OK(l0bnb_solve, hard.matrix, hard.y, ENDLESS_N, options, &result);
  CHECK(has_status(result, "optimal") && says(result, "note", ""));
  double coef[2], products[2] = {0};
  OK(l0bnb_result_doubles, result, "coef", coef, 2, NULL);
  const double *first = hard.x, *second = hard.x + 5 * ENDLESS_N;
  for (int i = 0; i < ENDLESS_N; i++) {
    double residual = hard.y[i] - get_double(result, "intercept") - coef[0] * first[i] - coef[1] * second[i];
    products[0] += residual * first[i];
    products[1] += residual * second[i];
  }
  CHECK_NEAR(hypot(products[0], products[1]), 0, 1e-10);
  OK(l0bnb_result_free, result);
  OK(l0bnb_options_free, options);
  free_endless(&hard);
}

TEST(a_habit_from_a_peer_is_told_our_name) {
  l0bnb_options *options = options_for(usual);
  REFUSED("\"nvmax\": use max_nonzeros", l0bnb_options_set_double, options, "nvmax", 3);
  REFUSED("\"force.in\": use include", l0bnb_options_set_double, options, "force.in", 3);
  CHECK(strstr(l0bnb_option_advice("alpha"), "lambda_2") && strstr(l0bnb_option_advice("standardize"), "normalize"));
  REFUSED("\"loss\": use family", l0bnb_options_set_strings, options, "loss", (const char *[]){"Logistic"}, 1);
  CHECK(!l0bnb_option_advice(NULL) && !l0bnb_option_advice("") && !l0bnb_option_advice("lambda_0"));
  REFUSED("name is NULL", l0bnb_options_set_double, options, NULL, 3);
  OK(l0bnb_options_free, options);
}
