/* Criteria, runners-up, groups, hierarchy and prices, against a fit of every set of columns. */
#include "problems.h"

enum { SETS = 1 << P, LISTED = 6 };

typedef struct {
  unsigned columns; /* a bit for each */
  double cost;
} rated;

/* The standardised loss of least squares on these columns. */
static double loss_of(const problem *data, unsigned columns) {
  return enumerate(data, (question){.include = columns, .exclude = ~columns}).objective;
}

static double deviance_of(const problem *data, unsigned columns) {
  double mean = 0, tss = 0;
  for (int i = 0; i < N; i++) mean += data->y[i] / N;
  for (int i = 0; i < N; i++) tss += pow(data->y[i] - mean, 2);
  return N * log(2 * loss_of(data, columns) * tss / N);
}

static int by_cost(const void *a, const void *b) {
  double first = ((const rated *)a)->cost, second = ((const rated *)b)->cost;
  return (first > second) - (first < second);
}

/* Sorts all sets. One that is not allowed costs infinity. */
static void rank_sets(const problem *data, double (*cost)(const problem *, unsigned), rated sets[SETS]) {
  for (unsigned columns = 0; columns < SETS; columns++) sets[columns] = (rated){columns, cost(data, columns)};
  qsort(sets, SETS, sizeof *sets, by_cost);
}

static void check_is(const l0bnb_result *result, rated expected, int origin) {
  int64_t support[P], count;
  unsigned columns = 0;
  OK(l0bnb_result_ints, result, "support", support, P, &count);
  for (int i = 0; i < count; i++) columns |= 1u << (support[i] - origin);
  CHECK(has_status(result, "optimal") && columns == expected.columns);
  CHECK_NEAR(get_double(result, "objective"), expected.cost, 1e-9);
  CHECK(get_double(result, "lower_bound") <= expected.cost + 1e-9);
}

/* Solves, checks the answer against the best set, and frees the options. */
static l0bnb_result *solve_best(l0bnb_options *options, double (*cost)(const problem *, unsigned), int origin) {
  problem data = make_problem(4);
  l0bnb_matrix *matrix = matrix_of(&data);
  l0bnb_result *result;
  rated sets[SETS];
  rank_sets(&data, cost, sets);
  OK(l0bnb_solve, matrix, data.y, N, options, &result);
  check_is(result, sets[0], origin);
  OK(l0bnb_matrix_free, matrix);
  OK(l0bnb_options_free, options);
  return result;
}

static void set_word(l0bnb_options *options, const char *name, const char *word) {
  OK(l0bnb_options_set_strings, options, name, &word, 1);
}

static bool reads(const l0bnb_result *result, const char *field, const char *expected) {
  const char *text;
  OK(l0bnb_result_strings, result, field, &text, 1, NULL);
  return strcmp(text, expected) == 0;
}

static double at_price(const problem *data, unsigned columns, double price) {
  return deviance_of(data, columns) + price * (1 + __builtin_popcount(columns));
}
static double aic(const problem *data, unsigned columns) { return at_price(data, columns, 2); }
static double bic(const problem *data, unsigned columns) { return at_price(data, columns, log(N)); }
static double dear(const problem *data, unsigned columns) { return at_price(data, columns, 30.5); }
static double ebic(const problem *data, unsigned columns) {
  int size = __builtin_popcount(columns);
  return bic(data, columns) + 2 * (lgamma(P + 1) - lgamma(size + 1) - lgamma(P - size + 1));
}

TEST(a_criterion_needs_no_other_option) {
  const struct { const char *name; double (*cost)(const problem *, unsigned); } criteria[] = {
      {"aic", aic}, {"bic", bic}, {"ebic", ebic}, {"30.5", dear}};
  for (int c = 0; c < COUNT(criteria); c++) {
    l0bnb_options *options;
    OK(l0bnb_options_new, &options);
    if (criteria[c].cost == dear) OK(l0bnb_options_set_double, options, "criterion", 30.5);
    else set_word(options, "criterion", criteria[c].name);
    l0bnb_result *result = solve_best(options, criteria[c].cost, 0);
    CHECK(reads(result, "criterion", criteria[c].name));
    CHECK(get_double(result, "lambda_2") == 0 && get_double(result, "lambda_0") == 0 && get_int(result, "k") == -1);
    CHECK(get_int(result, "rank") == 1 && get_double(result, "distance") == 0 && get_double(result, "akaike_weight") == 1);
    if (criteria[c].cost != dear) CHECK_NEAR(get_double(result, criteria[c].name), get_double(result, "objective"), 1e-12);
    OK(l0bnb_result_free, result);
  }
}

static double of_three(const problem *data, unsigned columns) {
  return __builtin_popcount(columns) == 3 ? loss_of(data, columns) : INFINITY;
}

TEST(runners_up_come_in_order_with_their_distances) {
  problem data = make_problem(4);
  l0bnb_matrix *matrix = matrix_of(&data);
  for (int by_aic = 0; by_aic < 2; by_aic++) {
    rated sets[SETS];
    rank_sets(&data, by_aic ? aic : of_three, sets);
    double total = 0;
    for (int i = 0; i < LISTED; i++) total += exp((sets[0].cost - sets[i].cost) / 2);
    l0bnb_options *options = options_for((question){.k = by_aic ? 0 : 3});
    if (by_aic) set_word(options, "criterion", "aic");
    OK(l0bnb_options_set_double, options, "gap_tol", 1e-6);
    OK(l0bnb_options_set_double, options, "n_best", LISTED);
    l0bnb_path *path;
    l0bnb_result *result;
    int64_t length;
    OK(l0bnb_gridsolve, matrix, data.y, N, options, &path);
    OK(l0bnb_path_length, path, &length);
    CHECK(length == LISTED);
    for (int i = 0; i < LISTED; i++) {
      OK(l0bnb_path_result, path, i, &result);
      check_is(result, sets[i], 0);
      double distance = sets[i].cost - sets[0].cost;
      CHECK(get_int(result, "rank") == i + 1 && get_int(result, "size") == __builtin_popcount(sets[i].columns));
      CHECK_NEAR(get_double(result, "distance"), distance, 1e-9);
      if (by_aic) CHECK_NEAR(get_double(result, "akaike_weight"), exp(-distance / 2) / total, 1e-9);
      else CHECK(isnan(get_double(result, "akaike_weight")) && reads(result, "criterion", ""));
      CHECK(reads(result, "edge_warning", ""));
      OK(l0bnb_result_free, result);
    }
    OK(l0bnb_path_empty_model, path, &result);
    CHECK(result == NULL);
    OK(l0bnb_path_free, path);
    OK(l0bnb_options_free, options);
  }
  OK(l0bnb_matrix_free, matrix);
}

static const int64_t group_numbers[P] = {50, -3, 50, -3, 8, 8, 1, 0};
static const char *const group_names[P] = {"50", "-3", "50", "-3", "8", "8", "1", "0"};

static double of_two_groups(const problem *data, unsigned columns) {
  const unsigned groups[] = {0x05, 0x0a, 0x30, 0x40, 0x80};
  int size = 0;
  for (int g = 0; g < COUNT(groups); g++) {
    if (columns & groups[g] && ~columns & groups[g]) return INFINITY;
    size += (columns & groups[g]) != 0;
  }
  return size <= 2 ? loss_of(data, columns) : INFINITY;
}

TEST(groups_are_labelled_by_numbers_or_by_names) {
  for (int named = 0; named < 2; named++) {
    l0bnb_options *options = options_for((question){.k = 2});
    if (named) OK(l0bnb_options_set_strings, options, "column_groups", group_names, P);
    else OK(l0bnb_options_set_ints, options, "column_groups", group_numbers, P);
    l0bnb_result *result = solve_best(options, of_two_groups, 0);
    int64_t numbers[P], count;
    const char *names[P];
    /* Columns 1 and 4 have the greatest coefficients. */
    OK(l0bnb_result_ints, result, "selected_groups", numbers, P, &count);
    CHECK(count == 2 && numbers[0] == (named ? 1 : -3) && numbers[1] == (named ? 2 : 8));
    OK(l0bnb_result_strings, result, "selected_groups", names, P, &count);
    CHECK(count == 2 && strcmp(names[0], "-3") == 0 && strcmp(names[1], "8") == 0);
    CHECK(get_int(result, "size") == 2);
    OK(l0bnb_result_free, result);
  }
}

/* Column 1 needs columns 0 and 7. */
static double of_a_family(const problem *data, unsigned columns) {
  bool orphan = columns & 0x02 && ~columns & 0x81;
  return orphan || __builtin_popcount(columns) > 4 ? INFINITY : loss_of(data, columns);
}

TEST(parents_are_given_by_index_or_by_name) {
  for (int form = 0; form < 3; form++) {
    int origin = form == 1;
    l0bnb_options *options = options_for((question){.k = 4});
    OK(l0bnb_options_set_double, options, "hierarchy", 1);
    OK(l0bnb_options_set_double, options, "count_from", origin);
    if (form == 2) OK(l0bnb_options_set_strings, options, "parents", (const char *[]){"x1", "x0", "x1", "x7"}, 4);
    else OK(l0bnb_options_set_ints, options, "parents", (int64_t[]){1 + origin, origin, 1 + origin, 7 + origin}, 4);
    OK(l0bnb_result_free, solve_best(options, of_a_family, origin));
  }
}

TEST(named_interactions_know_their_parents) {
  problem data = make_problem(4);
  for (int i = 0; i < N; i++) data.y[i] += 10 * data.x[i][2] * data.x[i][5];
  l0bnb_matrix *base = matrix_of(&data), *products;
  OK(l0bnb_matrix_set_names, base, (const char *[]){"a", "b", "c", "d", "e", "f", "g", "h"}, P);
  OK(l0bnb_matrix_interactions, base, &products);
  l0bnb_options *options = options_for((question){.k = 3});
  OK(l0bnb_options_set_double, options, "hierarchy", 1);
  l0bnb_result *result;
  const char *names[3];
  int64_t count;
  OK(l0bnb_solve, products, data.y, N, options, &result);
  OK(l0bnb_result_strings, result, "selected", names, 3, &count);
  CHECK(count == 3 && strcmp(names[0], "c") == 0 && strcmp(names[1], "f") == 0 && strcmp(names[2], "c*f") == 0);
  OK(l0bnb_result_free, result);
  OK(l0bnb_options_free, options);
  OK(l0bnb_matrix_free, products);
  OK(l0bnb_matrix_free, base);
}

static const double factors[P] = {0, 1, 2, 0.001, 40, 1, 1, 1};

static double at_own_prices(const problem *data, unsigned columns) {
  double cost = loss_of(data, columns);
  for (int j = 0; j < P; j++) cost += (columns >> j & 1) * 0.01 * factors[j];
  return cost;
}

TEST(each_column_pays_its_own_price) {
  l0bnb_options *options = options_for((question){.lambda_0 = 0.01});
  OK(l0bnb_options_set_doubles, options, "penalty_factor", factors, P);
  OK(l0bnb_result_free, solve_best(options, at_own_prices, 0));
}

/* Checks that a solve is refused, and frees the options. */
static void check_refused(const char *words, l0bnb_options *options) {
  problem data = make_problem(4);
  l0bnb_matrix *matrix = matrix_of(&data);
  l0bnb_result *result;
  REFUSED(words, l0bnb_solve, matrix, data.y, N, options, &result);
  OK(l0bnb_matrix_free, matrix);
  OK(l0bnb_options_free, options);
}

TEST(a_bad_choice_of_sets_is_named) {
  l0bnb_options *options = options_for((question){.lambda_2 = 0.01});
  REFUSED("aic, bic, ebic", l0bnb_options_set_strings, options, "criterion", (const char *[]){"cp"}, 1);
  REFUSED("a number", l0bnb_options_set_strings, options, "criterion", (const char *[]){"cp"}, 1);
  REFUSED("criterion", l0bnb_options_set_doubles, options, "criterion", (double[]){1, 2}, 2);
  REFUSED("n_best", l0bnb_options_set_double, options, "n_best", 2.5);
  REFUSED("column_groups", l0bnb_options_set_doubles, options, "column_groups", (double[]){0.5, 1}, 2);
  REFUSED("hierarchy", l0bnb_options_set_double, options, "hierarchy", 2);
  set_word(options, "criterion", "bic");
  check_refused("lambda_2", options);
  OK(l0bnb_options_new, &options);
  set_word(options, "criterion", "bic");
  OK(l0bnb_options_set_double, options, "max_nonzeros", 2);
  check_refused("use k", options);

  const struct { const char *name, *words; int64_t values[3], count; } cases[] = {
      {"n_best", "gridsolve", {2}, 1},
      {"n_best", "n_best", {-1}, 1},
      {"column_groups", "8 columns", {1, 1, 2}, 3},
      {"penalty_factor", "8 columns", {1, 1, 2}, 3},
      {"hierarchy", "products", {1}, 1},
      {"parents", "pairs", {1, 0, 2}, 3},
      {"parents", "column 8", {1, 8}, 2},
  };
  for (int c = 0; c < COUNT(cases); c++) {
    options = options_for(usual);
    if (strcmp(cases[c].name, "parents") == 0) OK(l0bnb_options_set_double, options, "hierarchy", 1);
    if (l0bnb_options_set_ints(options, cases[c].name, cases[c].values, cases[c].count, &last_error) == L0BNB_OK) {
      check_refused(cases[c].words, options);
    } else {
      CHECK(last_error.code == L0BNB_BAD_INPUT && strstr(last_error.message, cases[c].words));
      OK(l0bnb_options_free, options);
    }
  }
}
