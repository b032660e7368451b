/* Solves the problem in the current folder through the C interface. test_same_models.py has the format. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "l0bnb.h"

enum { MOST_VALUES = 1 << 16 };

static l0bnb_error error;

static void check(int code) {
  if (code == L0BNB_OK) return;
  fprintf(stderr, "%s\n", error.message);
  exit(1);
}

static int64_t read_doubles(const char *name, double *values) {
  FILE *file = fopen(name, "rb");
  if (file == NULL) {
    perror(name);
    exit(1);
  }
  int64_t count = (int64_t)fread(values, sizeof *values, MOST_VALUES, file);
  fclose(file);
  return count;
}

static void print_result(const l0bnb_result *result) {
  static double numbers[MOST_VALUES];
  static int64_t whole_numbers[MOST_VALUES];
  static const char *groups[MOST_VALUES];
  const char *fields[] = {"lambda_0", "deviance",      "objective", "lower_bound",
                          "distance", "akaike_weight", "intercept", "coef"};
  const char *whole_fields[] = {"rank", "support"};
  const char *status;
  int64_t count;
  check(l0bnb_result_strings(result, "status", &status, 1, NULL, &error));
  printf("%s", status);
  for (size_t field = 0; field < sizeof fields / sizeof *fields; field++) {
    check(l0bnb_result_doubles(result, fields[field], numbers, MOST_VALUES, &count, &error));
    for (int64_t i = 0; i < count; i++) printf(" %.17g", numbers[i]);
  }
  for (size_t field = 0; field < sizeof whole_fields / sizeof *whole_fields; field++) {
    check(l0bnb_result_ints(result, whole_fields[field], whole_numbers, MOST_VALUES, &count, &error));
    for (int64_t i = 0; i < count; i++) printf(" %lld", (long long)whole_numbers[i]);
  }
  check(l0bnb_result_strings(result, "selected_groups", groups, MOST_VALUES, &count, &error));
  for (int64_t i = 0; i < count; i++) printf(" %s", groups[i]);
  printf("\n");
}

static void set_option(l0bnb_options *options, char *argument) {
  static double values[MOST_VALUES];
  const char *name = strtok(argument, "="), *text = strtok(NULL, "");
  if (text != NULL) {
    check(l0bnb_options_set_strings(options, name, &text, 1, &error));
  } else {
    check(l0bnb_options_set_doubles(options, name, values, read_doubles(name, values), &error));
  }
}

int main(int argc, char **argv) {
  static double x[MOST_VALUES], y[MOST_VALUES];
  int64_t n = read_doubles("y", y), p = read_doubles("x", x) / n, length;
  l0bnb_matrix *base, *products = NULL;
  l0bnb_options *options;
  l0bnb_path *path;

  check(l0bnb_matrix_dense(x, L0BNB_FLOAT64, n, p, 1, n, &base, &error));
  if (atoi(argv[1])) check(l0bnb_matrix_interactions(base, &products, &error));
  check(l0bnb_options_new(&options, &error));
  for (int i = 2; i < argc; i++) set_option(options, argv[i]);
  check(l0bnb_gridsolve(products ? products : base, y, n, options, &path, &error));
  check(l0bnb_path_length(path, &length, &error));
  for (int64_t i = 0; i < length; i++) {
    l0bnb_result *result;
    check(l0bnb_path_result(path, i, &result, &error));
    print_result(result);
    check(l0bnb_result_free(result, &error));
  }
  check(l0bnb_path_free(path, &error));
  check(l0bnb_options_free(options, &error));
  check(l0bnb_matrix_free(products, &error));
  check(l0bnb_matrix_free(base, &error));
  return 0;
}
