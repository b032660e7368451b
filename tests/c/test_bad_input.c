#include <sys/mman.h>
#include <sys/resource.h>

#include "problems.h"

static const double some[4] = {1, 2, 3, 4};

TEST(a_bad_dense_matrix_is_refused) {
  l0bnb_matrix *matrix = (l0bnb_matrix *)some;
  REFUSED("empty", l0bnb_matrix_dense, some, L0BNB_FLOAT64, 0, 2, 2, 1, &matrix);
  CHECK(matrix == NULL);
  REFUSED("empty", l0bnb_matrix_dense, some, L0BNB_FLOAT64, 2, -1, 2, 1, &matrix);
  REFUSED("data is NULL", l0bnb_matrix_dense, NULL, L0BNB_FLOAT64, 2, 2, 2, 1, &matrix);
  REFUSED("out is NULL", l0bnb_matrix_dense, some, L0BNB_FLOAT64, 2, 2, 2, 1, NULL);
  REFUSED("value_type is 9", l0bnb_matrix_dense, some, 9, 2, 2, 2, 1, &matrix);
  REFUSED("limit", l0bnb_matrix_dense, some, L0BNB_FLOAT64, INT64_MAX, INT64_MAX, 1, 1, &matrix);
  REFUSED("limit", l0bnb_matrix_dense, some, L0BNB_FLOAT64, INT32_MAX, INT32_MAX, INT32_MAX, 1, &matrix);
  const int64_t strides[] = {INT64_MAX, INT64_MIN, INT64_C(1) << 62, -(INT64_C(1) << 50)};
  for (int i = 0; i < COUNT(strides); i++) {
    REFUSED("outside memory", l0bnb_matrix_dense, some, L0BNB_FLOAT64, 5, 2, strides[i], 1, &matrix);
    REFUSED("outside memory", l0bnb_matrix_dense, some, L0BNB_FLOAT32, 2, 5, 1, strides[i], &matrix);
  }
}

TEST(a_bad_sparse_matrix_is_refused) {
  const int32_t starts[] = {0, 1, 2}, rows[] = {0, 1}, falling[] = {0, 2, 1};
  l0bnb_matrix *matrix;
  REFUSED("row 1", l0bnb_matrix_csc, starts, rows, L0BNB_INT32, some, L0BNB_FLOAT64, 1, 2, 2, &matrix);
  REFUSED("column 1", l0bnb_matrix_csc, falling, rows, L0BNB_INT32, some, L0BNB_FLOAT64, 2, 2, 2, &matrix);
  REFUSED("malformed", l0bnb_matrix_csc, starts, rows, L0BNB_INT32, some, L0BNB_FLOAT64, 2, 2, 1, &matrix);
  REFUSED("starts is NULL", l0bnb_matrix_csc, NULL, rows, L0BNB_INT32, some, L0BNB_FLOAT64, 2, 2, 2, &matrix);
  REFUSED("values is NULL", l0bnb_matrix_csc, starts, rows, L0BNB_INT32, NULL, L0BNB_FLOAT64, 2, 2, 2, &matrix);
  REFUSED("index_type", l0bnb_matrix_csc, starts, rows, L0BNB_FLOAT64, some, L0BNB_FLOAT64, 2, 2, 2, &matrix);
  REFUSED("limit", l0bnb_matrix_csc, starts, rows, L0BNB_INT32, some, L0BNB_FLOAT64, 2, INT64_MAX, 2, &matrix);
  REFUSED("limit", l0bnb_matrix_csc, starts, rows, L0BNB_INT32, some, L0BNB_FLOAT64, 2, 2, INT64_MAX, &matrix);
}

TEST(bad_names_and_predictions_are_refused) {
  l0bnb_matrix *matrix;
  int64_t column = 2;
  double out[2];
  OK(l0bnb_matrix_dense, some, L0BNB_FLOAT64, 2, 2, 2, 1, &matrix);
  REFUSED("column 2", l0bnb_predict, matrix, &column, some, 1, 0, out, 2);
  REFUSED("2 rows", l0bnb_predict, matrix, NULL, NULL, 0, 0, out, 1);
  REFUSED("coef is NULL", l0bnb_predict, matrix, &column, NULL, 1, 0, out, 2);
  REFUSED("1 column names", l0bnb_matrix_set_names, matrix, (const char *[]){"a"}, 1);
  REFUSED("element 1 of names is NULL", l0bnb_matrix_set_names, matrix, ((const char *[]){"a", NULL}), 2);
  OK(l0bnb_matrix_set_names, matrix, ((const char *[]){"a", "a"}), 2);
  REFUSED("ambiguous", l0bnb_matrix_find, matrix, "a", &column);
  REFUSED("no column named \"b\"", l0bnb_matrix_find, matrix, "b", &column);
  REFUSED("name is NULL", l0bnb_matrix_find, matrix, NULL, &column);
  OK(l0bnb_matrix_free, matrix);
}

TEST(a_setter_checks_the_name_type_and_count_and_keeps_the_old_value) {
  l0bnb_options *options = options_for(usual);
  const char *word = "widest";
  REFUSED("unknown option \"lambda0\"", l0bnb_options_set_double, options, "lambda0", 1);
  REFUSED("name is NULL", l0bnb_options_set_double, options, NULL, 1);
  REFUSED("lambda_0 takes numbers", l0bnb_options_set_strings, options, "lambda_0", &word, 1);
  REFUSED("branching takes text", l0bnb_options_set_double, options, "branching", 1);
  REFUSED("curvature, most_fractional, strong", l0bnb_options_set_strings, options, "branching", &word, 1);
  REFUSED("gap_tol takes one value", l0bnb_options_set_doubles, options, "gap_tol", some, 2);
  REFUSED("gap_tol takes one value", l0bnb_options_set_doubles, options, "gap_tol", NULL, 0);
  REFUSED("k must be a whole number", l0bnb_options_set_double, options, "k", 2.5);
  REFUSED("include must be a whole number", l0bnb_options_set_double, options, "include", NAN);
  REFUSED("node_limit must not be negative", l0bnb_options_set_double, options, "node_limit", -1);
  REFUSED("intercept must be 0 or 1", l0bnb_options_set_double, options, "intercept", 2);
  REFUSED("lower is NULL", l0bnb_options_set_doubles, options, "lower", NULL, 3);
  REFUSED("length of lower is -1", l0bnb_options_set_doubles, options, "lower", some, -1);
  FAILS(L0BNB_NO_MEMORY, "limit", l0bnb_options_set_doubles, options, "lower", some, INT64_C(1) << 50);
  problem data = make_problem(8);
  l0bnb_matrix *matrix = matrix_of(&data);
  l0bnb_result *result;
  OK(l0bnb_solve, matrix, data.y, N, options, &result);
  check_optimal(result, enumerate(&data, usual));
  OK(l0bnb_result_free, result);
  OK(l0bnb_matrix_free, matrix);
  OK(l0bnb_options_free, options);
}

TEST(a_solve_names_the_bad_value) {
  const struct {
    const char *option;
    double value;
    const char *words;
  } cases[] = {
      {"lambda_0", -1, "lambda_0"},     {"lambda_0", NAN, "lambda_0"}, {"lambda_2", -1, "lambda_2"},
      {"lambda_2", NAN, "lambda_2"},    {"big_m", -1, "big_m"},        {"gap_tol", NAN, "gap_tol"},
      {"time_limit", -1, "time_limit"}, {"lower", 1, "lower"},         {"upper", -1, "upper"},
      {"include", P, "include"},        {"exclude", -1, "exclude"},    {"exclude", 2, "column 2"},
      {"k", 1, "k"},                    {"sample_weight", 1, "weight"}, {"warm_start", 1, "warm_start"},
      {"include", INFINITY, "include"},
  };
  problem data = make_problem(8);
  l0bnb_matrix *matrix = matrix_of(&data);
  for (int i = 0; i < COUNT(cases); i++) {
    l0bnb_options *options = options_for((question){.lambda_0 = 0.01, .include = 1 << 2 | 1 << 3});
    l0bnb_result *result;
    OK(l0bnb_options_set_double, options, cases[i].option, cases[i].value);
    REFUSED(cases[i].words, l0bnb_solve, matrix, data.y, N, options, &result);
    CHECK(result == NULL);
    OK(l0bnb_options_free, options);
  }
  OK(l0bnb_matrix_free, matrix);
}

TEST(a_solve_says_where_the_data_is_bad) {
  problem data = make_problem(8);
  l0bnb_matrix *matrix = matrix_of(&data);
  l0bnb_options *options = options_for(usual);
  l0bnb_result *result;
  l0bnb_job *job;
  REFUSED("lambda_0", l0bnb_solve, matrix, data.y, N, NULL, &result);
  REFUSED("39", l0bnb_solve, matrix, data.y, N - 1, options, &result);
  REFUSED("y is NULL", l0bnb_solve, matrix, NULL, N, options, &result);
  REFUSED("out is NULL", l0bnb_solve, matrix, data.y, N, options, NULL);
  REFUSED("task is 3", l0bnb_job_start, 3, matrix, data.y, N, options, &job);
  data.y[17] = INFINITY;
  REFUSED("row 17", l0bnb_solve, matrix, data.y, N, options, &result);
  OK(l0bnb_matrix_free, matrix);

  data.y[17] = 0;
  data.x[23][5] = NAN;
  matrix = matrix_of(&data);
  OK(l0bnb_matrix_set_names, matrix, ((const char *[]){"a", "b", "c", "d", "e", "100%s", "g", "h"}), P);
  REFUSED("row 23", l0bnb_solve, matrix, data.y, N, options, &result);
  CHECK(strstr(last_error.message, "column 5 (\"100%s\")"));
  OK(l0bnb_options_set_double, options, "count_from", 1);
  REFUSED("row 24", l0bnb_solve, matrix, data.y, N, options, &result);
  CHECK(strstr(last_error.message, "column 6 (\"100%s\")"));
  OK(l0bnb_options_set_strings, options, "include", (const char *[]){"z"}, 1);
  REFUSED("no column named \"z\"", l0bnb_solve, matrix, data.y, N, options, &result);
  OK(l0bnb_matrix_free, matrix);
  OK(l0bnb_options_free, options);
}

TEST(null_stale_and_wrong_handles_are_errors) {
  problem data = make_problem(8);
  l0bnb_matrix *matrix = matrix_of(&data);
  l0bnb_options *options = options_for(usual);
  l0bnb_result *result;
  FAILS(L0BNB_BAD_HANDLE, "matrix handle is NULL", l0bnb_solve, NULL, data.y, N, options, &result);
  FAILS(L0BNB_BAD_HANDLE, "is an l0bnb_options", l0bnb_solve, (l0bnb_matrix *)options, data.y, N, options, &result);
  FAILS(L0BNB_BAD_HANDLE, "is an l0bnb_matrix", l0bnb_options_free, (l0bnb_options *)matrix);
  FAILS(L0BNB_BAD_HANDLE, "stale", l0bnb_path_length, (l0bnb_path *)1, NULL);
  OK(l0bnb_options_free, options);
  FAILS(L0BNB_BAD_HANDLE, "options handle is stale", l0bnb_solve, matrix, data.y, N, options, &result);
  OK(l0bnb_matrix_free, matrix);
  FAILS(L0BNB_BAD_HANDLE, "matrix handle is stale", l0bnb_matrix_free, matrix);
  CHECK(l0bnb_matrix_free(matrix, NULL) == L0BNB_BAD_HANDLE);
  OK(l0bnb_matrix_free, NULL);
}

TEST(a_long_message_is_cut_between_characters) {
  l0bnb_options *options = options_for(usual);
  for (int padding = 0; padding < 3; padding++) {
    char name[2000] = {0};
    memset(name, 'a', padding);
    for (int i = 0; i < 600; i++) strcat(name, "€");
    REFUSED("unknown option", l0bnb_options_set_double, options, name, 1);
    size_t length = strnlen(last_error.message, sizeof last_error.message);
    CHECK(length > 1000 && length < sizeof last_error.message && !strcmp(last_error.message + length - 3, "€"));
  }
  OK(l0bnb_options_free, options);
}

TEST(memory_that_went_away_is_an_error_and_not_a_crash) {
  problem data = make_problem(8);
  void *gone = mmap(NULL, sizeof data.x, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  l0bnb_matrix *matrix = matrix_of(gone);
  l0bnb_options *options = options_for(usual);
  l0bnb_result *result;
  FAILS(L0BNB_INTERNAL, "invalid memory address", l0bnb_solve, matrix, data.y, N, options, &result);
  FAILS(L0BNB_INTERNAL, "invalid memory address", l0bnb_predict, matrix, &(int64_t){0}, some, 1, 0, data.y, N);
  OK(l0bnb_matrix_free, matrix);
  OK(l0bnb_options_free, options);
  munmap(gone, sizeof data.x);
}

static void exceed_a_memory_cap(void) {
  enum { ROOM = 1 << 30, WIDE = 2000000000 };
  problem data = make_problem(8);
  l0bnb_options *options = options_for(usual);
  rlim_t cap = process_status("VmSize:") * 1024 + ROOM;
  CHECK(setrlimit(RLIMIT_AS, &(struct rlimit){cap, cap}) == 0);
  int64_t available;
  OK(l0bnb_memory_available, &available);
  CHECK(available > 0 && available <= ROOM);
  FAILS(L0BNB_NO_MEMORY, "limit", l0bnb_options_set_doubles, options, "warm_start", some, ROOM / 4);
  l0bnb_matrix *matrix;
  l0bnb_result *result;
  OK(l0bnb_matrix_dense, data.y, L0BNB_FLOAT64, N, WIDE, 1, 0, &matrix);
  FAILS(L0BNB_NO_MEMORY, "", l0bnb_solve, matrix, data.y, N, options, &result);
  check_solves(matrix_of(&data), &data);
}

TEST(what_cannot_fit_under_a_memory_cap_is_refused) { CHECK(in_child(exceed_a_memory_cap) == 0); }
