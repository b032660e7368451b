/* Logistic and Poisson models, against the closed forms that one yes-or-no column has. */
#include "problems.h"

enum { ROWS = 20 };

/* Column 1 is one in the first half of the rows. Column 0 alternates, and says next to nothing. */
static l0bnb_matrix *two_columns(void) {
  static double x[ROWS][2];
  for (int i = 0; i < ROWS; i++) x[i][0] = i % 2, x[i][1] = i < ROWS / 2;
  l0bnb_matrix *matrix;
  OK(l0bnb_matrix_dense, x, L0BNB_FLOAT64, ROWS, 2, 2, 1, &matrix);
  return matrix;
}

static l0bnb_options *best_column(const char *family) {
  l0bnb_options *options;
  OK(l0bnb_options_new, &options);
  OK(l0bnb_options_set_strings, options, "family", &family, 1);
  OK(l0bnb_options_set_double, options, "k", 1);
  OK(l0bnb_options_set_double, options, "lambda_2", 0);
  return options;
}

/* Frees the options. */
static l0bnb_result *solve_with(l0bnb_options *options, const double *y) {
  l0bnb_matrix *matrix = two_columns();
  l0bnb_result *result;
  OK(l0bnb_solve, matrix, y, ROWS, options, &result);
  CHECK(has_status(result, "optimal") && get_int(result, "support") == 1);
  OK(l0bnb_options_free, options);
  OK(l0bnb_matrix_free, matrix);
  return result;
}

static double deviance_of_share(double events, double rows) {
  return -2 * (events * log(events / rows) + (rows - events) * log(1 - events / rows));
}

TEST(a_logistic_coefficient_is_the_log_odds_ratio) {
  double y[ROWS];
  for (int i = 0; i < ROWS; i++) y[i] = i < 8 || i >= 18 ? 7 : -1;
  l0bnb_result *result = solve_with(best_column("binomial"), y);
  const char *family;
  double deviance = deviance_of_share(8, 10) + deviance_of_share(2, 10);
  OK(l0bnb_result_strings, result, "family", &family, 1, NULL);
  CHECK(strcmp(family, "binomial") == 0 && isnan(get_double(result, "rss")) && !get_int(result, "separated"));
  CHECK_NEAR(get_double(result, "coef"), log(16), 1e-8);
  CHECK_NEAR(get_double(result, "intercept"), log(0.25), 1e-8);
  CHECK_NEAR(get_double(result, "deviance"), deviance, 1e-10);
  CHECK_NEAR(get_double(result, "null_deviance"), deviance_of_share(10, 20), 1e-10);
  CHECK_NEAR(get_double(result, "objective"), deviance / deviance_of_share(10, 20) / 2, 1e-10);
  CHECK_NEAR(get_double(result, "bic"), deviance + 2 * log(ROWS), 1e-9);
  OK(l0bnb_result_free, result);
}

TEST(a_poisson_coefficient_is_the_log_rate_ratio) {
  double y[ROWS], offset[ROWS];
  for (int i = 0; i < ROWS; i++) y[i] = i < 10 ? 30 : i % 2, offset[i] = log(i < 10 ? 3 : 2);
  l0bnb_options *options = best_column("poisson");
  OK(l0bnb_options_set_doubles, options, "offset", offset, ROWS);
  l0bnb_result *result = solve_with(options, y);
  CHECK_NEAR(get_double(result, "intercept"), log(0.25), 1e-8);
  CHECK_NEAR(get_double(result, "coef"), log(40), 1e-8);
  OK(l0bnb_result_free, result);
}

TEST(separated_classes_get_finite_coefficients_and_a_note) {
  double y[ROWS];
  for (int i = 0; i < ROWS; i++) y[i] = i < 12;
  l0bnb_result *result = solve_with(best_column("binomial"), y);
  const char *note;
  OK(l0bnb_result_strings, result, "note", &note, 1, NULL);
  CHECK(get_int(result, "separated") && strstr(note, "separate") && isfinite(get_double(result, "coef")));
  CHECK_NEAR(get_double(result, "deviance"), deviance_of_share(2, 10), 1e-8);
  OK(l0bnb_result_free, result);
}

TEST(means_and_held_out_losses_follow_their_formulas) {
  double links[] = {0, log(3), -log(3)}, y[] = {1, 1, 0}, weights[] = {2, 1, 1}, loss;
  OK(l0bnb_cv_loss, "binomial", "deviance", y, links, weights, 3, &loss);
  CHECK_NEAR(loss, -log(0.5) - log(0.75), 1e-14);
  OK(l0bnb_cv_loss, "binomial", "class", y, links, NULL, 3, &loss);
  CHECK_NEAR(loss, 1.0 / 3, 1e-14);
  OK(l0bnb_cv_loss, "binomial", "auc", y, links, NULL, 3, &loss);
  CHECK_NEAR(loss, 0, 1e-14);
  REFUSED("only one class", l0bnb_cv_loss, "binomial", "auc", y, links, NULL, 2, &loss);
  REFUSED("need family \"binomial\"", l0bnb_cv_loss, "poisson", "auc", y, links, NULL, 3, &loss);
  REFUSED("unknown measure", l0bnb_cv_loss, "poisson", "r2", y, links, NULL, 3, &loss);
  REFUSED("link", l0bnb_cv_loss, "poisson", "mse", y, NULL, NULL, 3, &loss);
  REFUSED("unknown family", l0bnb_means, "gamma", links, 3);
  REFUSED("family", l0bnb_means, NULL, links, 3);
  OK(l0bnb_means, "binomial", links, 3);
  CHECK_NEAR(links[1], 0.75, 1e-15);
  OK(l0bnb_means, "poisson", links, 1);
  CHECK_NEAR(links[0], exp(0.5), 1e-15);
}
