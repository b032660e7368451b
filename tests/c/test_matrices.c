#include <sys/mman.h>
#include <unistd.h>

#include "problems.h"

static void check_and_free(l0bnb_matrix *matrix, const problem *data) {
  check_holds(matrix, *data->x, N, P);
  check_solves(matrix, data);
  OK(l0bnb_matrix_free, matrix);
}

static size_t store(void *array, int32_t type, int64_t at, double value) {
  switch (type) {
    case L0BNB_FLOAT64: ((double *)array)[at] = value; return 8;
    case L0BNB_FLOAT32: ((float *)array)[at] = value; return 4;
    case L0BNB_INT32: ((int32_t *)array)[at] = value; return 4;
    default: ((int64_t *)array)[at] = value; return 8;
  }
}

TEST(every_stride_and_type_gives_the_same_model) {
  const int64_t strides[][2] = {{P, 1}, {1, N}, {-P, 1}, {1, -N}, {-1, -N}, {2 * P + 3, 2}, {3, -3 * N - 1}};
  enum { MIDDLE = 4 * N * P };
  problem data = make_problem(5);
  for (int32_t type = L0BNB_FLOAT64; type <= L0BNB_INT64; type++)
    for (int s = 0; s < COUNT(strides); s++) {
      char *room = malloc(16 * MIDDLE);
      memset(room, 0xFF, 16 * MIDDLE); /* NaN, in both float types */
      size_t size = 0;
      for (int i = 0; i < N; i++)
        for (int j = 0; j < P; j++) size = store(room, type, MIDDLE + i * strides[s][0] + j * strides[s][1], data.x[i][j]);
      l0bnb_matrix *matrix;
      OK(l0bnb_matrix_dense, room + MIDDLE * size, type, N, P, strides[s][0], strides[s][1], &matrix);
      check_and_free(matrix, &data);
      free(room);
    }
}

TEST(a_zero_stride_repeats_and_an_unused_stride_is_ignored) {
  const double row[] = {1, 2}, repeated[] = {1, 2, 1, 2, 1, 2};
  l0bnb_matrix *matrix;
  OK(l0bnb_matrix_dense, row, L0BNB_FLOAT64, 3, 2, 0, 1, &matrix);
  check_holds(matrix, repeated, 3, 2);
  OK(l0bnb_matrix_free, matrix);
  OK(l0bnb_matrix_dense, row, L0BNB_FLOAT64, 1, 2, INT64_MAX, 1, &matrix);
  check_holds(matrix, row, 1, 2);
  OK(l0bnb_matrix_free, matrix);
}

TEST(read_only_memory_that_ends_with_the_matrix_is_enough) {
  problem data = make_problem(6);
  size_t page = sysconf(_SC_PAGESIZE);
  char *pages = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  void *x = memcpy(pages + page - sizeof data.x, data.x, sizeof data.x);
  CHECK(mprotect(pages, page, PROT_READ) == 0 && mprotect(pages + page, page, PROT_NONE) == 0);
  l0bnb_matrix *matrix;
  OK(l0bnb_matrix_dense, x, L0BNB_FLOAT64, N, P, P, 1, &matrix);
  check_and_free(matrix, &data);
  munmap(pages, 2 * page);
}

TEST(unsorted_and_duplicate_sparse_entries_add_up) {
  problem data = make_problem(7);
  for (int i = 0; i < N; i++) data.x[i][i % P] = data.x[i][3] = 0;
  for (int variant = 0; variant < 4; variant++) {
    int32_t index_type = L0BNB_INT32 + variant / 2, value_type = L0BNB_FLOAT64 + variant % 2;
    void *starts = calloc(P + 1, 8), *rows = calloc(2 * N * P, 8), *values = calloc(2 * N * P, 8);
    int64_t stored = 0;
    for (int j = 0; j < P; j++) {
      for (int half = 2 * N - 1; half >= 0; half--) {
        if (data.x[half % N][j] == 0) continue;
        store(rows, index_type, stored, half % N);
        store(values, value_type, stored++, data.x[half % N][j] / 2);
      }
      store(starts, index_type, j + 1, stored);
    }
    l0bnb_matrix *matrix;
    OK(l0bnb_matrix_csc, starts, rows, index_type, values, value_type, N, P, stored, &matrix);
    check_holds(matrix, *data.x, N, P);
    l0bnb_options *options = options_for(usual);
    l0bnb_result *result;
    OK(l0bnb_solve, matrix, data.y, N, options, &result);
    /* The oracle cannot scale the empty column. */
    problem padded = data;
    padded.x[0][3] = 1;
    check_optimal(result, enumerate(&padded, (question){.lambda_0 = 0.01, .lambda_2 = 0.01, .exclude = 1 << 3}));
    OK(l0bnb_result_free, result);
    OK(l0bnb_options_free, options);
    OK(l0bnb_matrix_free, matrix);
    free(starts), free(rows), free(values);
  }
}

TEST(a_sparse_matrix_may_store_nothing) {
  const int32_t starts[] = {0, 0, 0};
  l0bnb_matrix *matrix;
  OK(l0bnb_matrix_csc, starts, NULL, L0BNB_INT32, NULL, L0BNB_FLOAT64, 2, 2, 0, &matrix);
  check_holds(matrix, (double[4]){0}, 2, 2);
  OK(l0bnb_matrix_free, matrix);
}

TEST(interactions_are_named_products_that_outlive_their_base) {
  const double x[] = {1, 2, 3, 5, -2, 7, 4, 4}, y[] = {2, 15, -14, 16};
  const double products[] = {1, 2, 1, 2, 4, 3, 5, 9, 15, 25, -2, 7, 4, -14, 49, 4, 4, 16, 16, 16};
  l0bnb_matrix *base, *matrix;
  OK(l0bnb_matrix_dense, x, L0BNB_FLOAT64, 4, 2, 2, 1, &base);
  OK(l0bnb_matrix_set_names, base, ((const char *[]){"größe", "b"}), 2);
  OK(l0bnb_matrix_interactions, base, &matrix);
  OK(l0bnb_matrix_free, base);
  check_holds(matrix, products, 4, 5);
  int64_t column;
  OK(l0bnb_matrix_find, matrix, "b*größe", &column);
  CHECK(column == 3);
  l0bnb_options *options = options_for((question){.k = 1, .lambda_2 = 1e-3});
  l0bnb_result *result;
  OK(l0bnb_solve, matrix, y, 4, options, &result);
  OK(l0bnb_matrix_free, matrix);
  const char *selected;
  OK(l0bnb_result_strings, result, "selected", &selected, 1, NULL);
  CHECK(strcmp(selected, "größe*b") == 0);
  OK(l0bnb_result_free, result);
  OK(l0bnb_options_free, options);
}

TEST(a_name_is_cut_to_fit) {
  problem data = make_problem(1);
  l0bnb_matrix *matrix = matrix_of(&data), *products;
  OK(l0bnb_matrix_interactions, matrix, &products);
  char name[] = "........";
  int64_t length;
  OK(l0bnb_matrix_name, products, P + 1, NULL, 0, &length);
  CHECK(length == 5);
  OK(l0bnb_matrix_name, products, P + 1, name, 4, NULL);
  CHECK(!memcmp(name, "x0*\0.", 5));
  OK(l0bnb_matrix_name, products, P + 1, name, sizeof name, NULL);
  CHECK(!strcmp(name, "x0*x1"));
  REFUSED("no column 8", l0bnb_matrix_name, matrix, P, name, sizeof name, NULL);
  OK(l0bnb_matrix_free, products);
  OK(l0bnb_matrix_free, matrix);
}
