#include "producer.h"

static node *child(node *parent, int i) { return (node *)parent->child_schemas[i]; }

static void free_and_check_released(l0bnb_matrix *matrix) {
  CHECK(unreleased > 0);
  OK(l0bnb_matrix_free, matrix);
  CHECK(unreleased == 0);
}

static void check_imports(node *root, const double *expected, int n, int p) {
  l0bnb_matrix *matrix;
  OK(import_array, root, &matrix);
  check_holds(matrix, expected, n, p);
  free_and_check_released(matrix);
}

static void check_refused(node *root, const char *words) {
  l0bnb_matrix *matrix;
  REFUSED(words, import_array, root, &matrix);
  CHECK(matrix == NULL && unreleased == 0);
}

static void check_null_reported(l0bnb_matrix *matrix, int count_from, const char *words) {
  l0bnb_options *options = options_for(usual);
  l0bnb_result *result;
  int64_t n;
  OK(l0bnb_matrix_shape, matrix, &n, NULL);
  OK(l0bnb_options_set_double, options, "count_from", count_from);
  REFUSED(words, l0bnb_solve, matrix, (double[N]){0}, n, options, &result);
  OK(l0bnb_options_free, options);
  free_and_check_released(matrix);
}

TEST(an_arrow_table_gives_the_optimum_and_its_names) {
  problem data = make_problem(9);
  l0bnb_matrix *matrix;
  int64_t column;
  OK(import_array, table_node(&data, 0, N), &matrix);
  check_solves(matrix, &data);
  OK(l0bnb_matrix_find, matrix, "e", &column);
  CHECK(column == 4);
  free_and_check_released(matrix);
}

TEST(arrow_offsets_of_struct_and_children_add_up) {
  problem data = make_problem(9);
  check_imports(table_node(&data, 11, 20), data.x[11], 20, P);
}

TEST(arrow_floats_are_read_in_place) {
  double values[] = {1, 2, 3};
  node *wide = column_node("g", "a", values, 1, 3, 0), *narrow = column_node("f", "b", values, 1, 3, 0);
  l0bnb_matrix *matrix;
  OK(import_array, parent_node("+s", "", 3, 0, 2, (node *[]){wide, narrow}), &matrix);
  ((double *)wide->values)[1] = 7;
  ((float *)narrow->values)[2] = 9;
  check_holds(matrix, (double[]){1, 1, 7, 2, 3, 9}, 3, 2);
  free_and_check_released(matrix);
}

TEST(every_numeric_arrow_type_is_a_number) {
  const struct {
    const char *format;
    double stored[3], meant[3];
  } cases[] = {
      {"c", {-128, 0, 127}, {-128, 0, 127}},
      {"C", {0, 1, 255}, {0, 1, 255}},
      {"s", {-32768, 0, 32767}, {-32768, 0, 32767}},
      {"S", {0, 1, 65535}, {0, 1, 65535}},
      {"i", {-0x1p31, 0, 5}, {-0x1p31, 0, 5}},
      {"I", {0, 1, 0x1p31}, {0, 1, 0x1p31}},
      {"l", {-0x1p62, 0, 5}, {-0x1p62, 0, 5}},
      {"L", {0, 1, 0x1p63}, {0, 1, 0x1p63}},
      {"b", {1, 0, 1}, {1, 0, 1}},
      {"e", {0xC100, 0x7BFF, 0x0001}, {-2.5, 65504, 0x1p-24}},
      {"d:10,2", {-150, 0, 12345}, {-1.5, 0, 123.45}},
      {"d:5,1,32", {-15, 3, 99999}, {-1.5, 0.3, 9999.9}},
      {"d:12,-2,64", {-15, 0, 0x1p35}, {-1500, 0, 100 * 0x1p35}},
      {"d:30,3,128", {-1, 700, 0x1p90}, {-0.001, 0.7, 0x1p90 / 1000}},
      {"d:70,1,256", {-15, 3, -0x1p100}, {-1.5, 0.3, -0x1p100 / 10}},
      {"_pli128", {-7, -0x1p127, 0x1p100}, {-7, -0x1p127, 0x1p100}},
      {"_plu128", {7, 0x1p64, -0x1p126}, {7, 0x1p64, 0x3p126}},
  };
  for (int i = 0; i < COUNT(cases); i++)
    check_imports(column_node(cases[i].format, NULL, cases[i].stored, 1, 3, 7), cases[i].meant, 3, 1);
}

TEST(an_arrow_fixed_size_list_holds_rows) {
  problem data = make_problem(9);
  const char *formats[] = {"g", "f", "s"};
  for (int i = 0; i < COUNT(formats); i++) {
    node *values = column_node(formats[i], "item", (double *)data.x, 1, N * P, 5);
    check_imports(parent_node("+w:8", NULL, 30, 3, 1, &values), data.x[3], 30, P);
  }
}

TEST(an_arrow_list_in_a_struct_is_several_columns) {
  const double x[] = {0, 0, 0, 0, 1, 2, 3, 4}, z[] = {0, 5, 6};
  node *values = column_node("g", "item", x, 1, 8, 1);
  node *columns[] = {parent_node("+w:2", "x", 3, 1, 1, &values), column_node("g", "z", z, 1, 3, 0)};
  l0bnb_matrix *matrix;
  int64_t column;
  OK(import_array, parent_node("+s", "", 2, 1, 2, columns), &matrix);
  check_holds(matrix, (double[]){1, 2, 5, 3, 4, 6}, 2, 3);
  OK(l0bnb_matrix_find, matrix, "x[1]", &column);
  CHECK(column == 1);
  free_and_check_released(matrix);
}

TEST(an_unknown_arrow_null_count_and_nulls_out_of_view_are_fine) {
  problem data = make_problem(9);
  node *table = table_node(&data, 10, 20);
  table->array.null_count = child(table, 0)->array.null_count = -1;
  set_null(child(table, 2), 2 + 9);
  set_null(child(table, 2), 2 + 30);
  set_null(child(table, 3), 0);
  child(table, 3)->array.null_count = -1;
  check_imports(table, data.x[10], 20, P);
}

TEST(an_arrow_null_is_reported_with_its_row_and_column) {
  problem data = make_problem(9);
  l0bnb_matrix *matrix;
  for (int origin = 0; origin < 2; origin++) {
    node *batches[] = {table_node(&data, 0, 10), table_node(&data, 10, 30)};
    set_null(child(batches[1], 3), 3 + 39);
    child(batches[1], 3)->array.null_count = origin ? -1 : 1;
    OK(import_stream, batches, 2, -1, NULL, &matrix);
    check_null_reported(matrix, origin, origin ? "row 40, column 4 (\"d\")" : "row 39, column 3 (\"d\")");
  }
  node *table = table_node(&data, 4, 20);
  set_null(table, 4 + 6);
  OK(import_array, table, &matrix);
  check_null_reported(matrix, 0, "row 6,");

  node *values = column_node("g", "item", (double *)data.x, 1, N * P, 1);
  set_null(values, 1 + 5 * P + 2);
  OK(import_array, parent_node("+w:8", NULL, 30, 3, 1, &values), &matrix);
  check_null_reported(matrix, 0, "row 2, column 2");

  node *nothing = column_node("n", "empty", data.y, 1, N, 0);
  nothing->array.n_buffers = 0;
  OK(import_array, nothing, &matrix);
  check_null_reported(matrix, 0, "row 0, column 0 (\"empty\"), and that column has no value");
}

TEST(an_arrow_column_that_is_not_numbers_is_named_with_advice) {
  const char *cases[][2] = {
      {"u", "holds text: encode"},  {"U", "holds text"},       {"vu", "holds text"},    {"tdD", "days since"},
      {"tsn:UTC", "holds dates"},   {"tDs", "holds dates"},    {"+l", "nested values"}, {"+s", "nested values"},
      {"+w:0", "fixed-size list"},  {"+w:x", "fixed-size list"}, {"d:5,2,16", "cast it to float64"},
      {"z", "holds bytes"},         {"+r", "decode it"},
      {"", "unsupported"},          {"d", "unsupported"},      {NULL, "unsupported"},
  };
  problem data = make_problem(9);
  for (int i = 0; i < COUNT(cases); i++) {
    node *table = table_node(&data, 0, N);
    child(table, 2)->schema.format = cases[i][0];
    check_refused(table, cases[i][1]);
    CHECK(strstr(last_error.message, "column 2 (\"c\")"));
  }
  node *table = table_node(&data, 0, N);
  child(table, 2)->schema.dictionary = &(struct ArrowSchema){.format = "u"};
  check_refused(table, "column 2 (\"c\") is categorical: encode");

  table = table_node(&data, 0, N);
  child(table, 5)->schema.metadata = "\1\0\0\0\24\0\0\0ARROW:extension:name\15\0\0\0pandas.period";
  check_refused(table, "column 5 (\"f\") holds dates");
}

TEST(a_text_column_shows_the_cell_that_is_not_a_number) {
  const char *formats[] = {"u", "U", "vu"}, *numbers[] = {"skipped", "1.5", "null", " -2e3"};
  const char *strays[] = {"7", "not available here", "unknown"};
  for (int i = 0; i < COUNT(formats); i++) {
    node *first = text_node(formats[i], "dose", numbers, 4), *second = text_node(formats[i], "dose", strays, 3);
    set_null(first, 2);
    node *batches[] = {parent_node("+s", "", 3, 1, 1, &first), parent_node("+s", "", 3, 0, 1, &second)};
    l0bnb_matrix *matrix;
    REFUSED("(\"dose\") holds text, because it has \"not available here\" in its 5th row", import_stream, batches, 2, -1,
            NULL, &matrix);
    check_refused(text_node(formats[i], "a", strays, 1), "reads as numbers, such as \"7\" in its 1st row: convert");
    check_refused(text_node(formats[i], "a", strays, 3), "in its 2nd row: encode it");
  }
}

TEST(numbers_with_units_and_marks_for_missing_values_are_not_taken_for_categories) {
  check_refused(text_node("u", "a", (const char *[]){"7", "$1,200", "2,5 %"}, 3), "\"$1,200\" in its 2nd row: take out");
  check_refused(text_node("u", "a", (const char *[]){"?", " N/A", "", "7"}, 4), "\"?\" in its 1st row among numbers: read such");
  check_refused(text_node("u", "a", (const char *[]){"NA", "NA", "red"}, 3), "\"red\" in its 3rd row: encode it");
  check_refused(text_node("u", "a", (const char *[]){"NA", ""}, 2), "(\"a\") has no value in any row");
  node *nulls = text_node("u", "a", (const char *[]){"red"}, 1);
  set_null(nulls, 0);
  check_refused(nulls, "(\"a\") has no value in any row: drop");
}

TEST(every_nonzero_byte_of_an_arrow_bool8_is_true) {
  node *column = column_node("c", "a", (double[]){-128, 0, 1, 7}, 1, 4, 2);
  column->schema.metadata = "\1\0\0\0\24\0\0\0ARROW:extension:name\13\0\0\0arrow.bool8";
  check_imports(column, (double[]){1, 0, 1, 1}, 4, 1);
}

static node *frame_with_metadata(const char *json) {
  static char metadata[256] = "\1\0\0\0\6\0\0\0pandas";
  int32_t size = strlen(json);
  memcpy(mempcpy(metadata + 14, &size, 4), json, size);
  node *columns[] = {column_node("l", "id", (double[]){8, 9}, 1, 2, 0), column_node("g", "a", (double[]){1, 2}, 1, 2, 0),
                     text_node("u", "__index_level_1__", (const char *[]){"p", "q"}, 2)};
  node *frame = parent_node("+s", "", 2, 0, 3, columns);
  frame->schema.metadata = metadata;
  return frame;
}

TEST(a_pandas_index_is_no_column) {
  const char *as_python_writes = "{\"name\": NaN, \"a\\\"\": [-Infinity], \"index_columns\": [\"id\", \"__index_level_1__\"]}";
  check_imports(frame_with_metadata(as_python_writes), (double[]){1, 2}, 2, 1);
  const char *both = "{\"index_columns\": [\"id\", {\"kind\": \"range\"}, \"__index_level_1__\", \"gone\"]}";
  check_imports(frame_with_metadata(both), (double[]){1, 2}, 2, 1);
  check_imports(frame_with_metadata("{\"index_columns\": [\"__index_level_1__\"]}"), (double[]){8, 1, 9, 2}, 2, 2);
  check_refused(frame_with_metadata("{\"index_columns\": ["), "holds text");
  check_refused(frame_with_metadata("{\"index_columns\": [\"id\", \"a\", \"__index_level_1__\"]}"), "empty");
}

TEST(an_arrow_null_predicts_nan_in_its_row_and_only_if_its_column_is_used) {
  const double x[] = {0, 0, 1, 2, 3, 4, 5, 6, 7, 8}, z[] = {0, 1, 2, 3, 4};
  const double expected[3][4] = {{1, NAN, NAN, 7}, {NAN, NAN, NAN, 8}, {1, 2, NAN, NAN}};
  node *values = column_node("g", "item", x, 1, 10, 3);
  node *columns[] = {parent_node("+w:2", "x", 5, 0, 1, &values), column_node("g", "z", z, 1, 5, 9)};
  node *table = parent_node("+s", "", 4, 1, 2, columns);
  set_null(values, 3 + 3);
  set_null(columns[0], 2);
  set_null(table, 3);
  set_null(columns[1], 9 + 4);
  l0bnb_matrix *matrix;
  OK(import_array, table, &matrix);
  for (int64_t column = 0; column < 3; column++) {
    double out[4];
    OK(l0bnb_predict, matrix, &column, (double[]){1}, 1, 0, out, 4);
    for (int i = 0; i < 4; i++) CHECK(isnan(expected[column][i]) ? isnan(out[i]) : out[i] == expected[column][i]);
  }
  CHECK(((double *)columns[1]->values)[9 + 4] == 4);
  free_and_check_released(matrix);
}

TEST(a_malformed_arrow_array_is_refused) {
  problem data = make_problem(9);
  for (int flaw = 0; flaw < 9; flaw++) {
    node *table = table_node(&data, 1, N - 1), *column = child(table, 3);
    switch (flaw) {
      case 0: column->array.length--; break;
      case 1: column->array.offset = -1; break;
      case 2: column->array.offset = INT64_MAX; break;
      case 3: column->array.n_buffers = 1; break;
      case 4: column->array.null_count = 1; break;
      case 5: column->buffers[1] = NULL; break;
      case 6: table->child_arrays[3] = NULL; break;
      case 7: table->array.n_children--; break;
      case 8: table->array.offset = INT64_MAX; break;
    }
    check_refused(table, flaw < 7 ? "column 3 (\"d\") is malformed" : "struct array is malformed");
  }
  node *table = table_node(&data, 0, N);
  table->array.length = INT64_MAX;
  check_refused(table, "limit");
  check_refused(table_node(&data, 0, 0), "empty");
  check_refused(parent_node("+s", "", N, 0, 0, NULL), "empty");
}

static void note_release(struct ArrowArray *array) {
  ++*(int *)array->private_data;
  array->release = NULL;
}

TEST(arrow_arguments_are_released_when_another_is_missing) {
  int releases = 0;
  l0bnb_matrix *matrix;
  struct ArrowArray array = {.release = note_release, .private_data = &releases};
  REFUSED("schema is NULL or already released", l0bnb_matrix_arrow, &(struct ArrowSchema){0}, &array, &matrix);
  CHECK(releases == 1);
  REFUSED("schema is NULL", l0bnb_matrix_arrow, NULL, NULL, &matrix);
  REFUSED("stream is NULL", l0bnb_matrix_arrow_stream, NULL, &matrix);
  REFUSED("already released", l0bnb_matrix_arrow_stream, &(struct ArrowArrayStream){0}, &matrix);
  problem data = make_problem(9);
  REFUSED("out is NULL", import_array, table_node(&data, 0, N), NULL);
  CHECK(unreleased == 0);
}

TEST(an_arrow_stream_joins_its_batches_and_skips_empty_ones) {
  problem data = make_problem(9);
  node *batches[] = {table_node(&data, 0, 0),  table_node(&data, 0, 13),  table_node(&data, 13, 0),
                     table_node(&data, 13, 1), table_node(&data, 14, 26), table_node(&data, N, 0)};
  child(batches[2], 0)->buffers[1] = NULL;
  child(batches[2], 1)->buffers[1] = (void *)4; /* as Rust marks an empty buffer */
  l0bnb_matrix *matrix;
  OK(import_stream, batches, COUNT(batches), -1, NULL, &matrix);
  check_holds(matrix, (double *)data.x, N, P);
  check_solves(matrix, &data);
  free_and_check_released(matrix);
}

TEST(an_arrow_stream_that_fails_gives_its_cause_and_is_released) {
  problem data = make_problem(9);
  for (int call = 0; call < 4; call++) {
    node *batches[] = {table_node(&data, 0, 10), table_node(&data, 10, 30)};
    l0bnb_matrix *matrix;
    const char *cause = call % 2 ? "the disk is 100% full" : NULL;
    REFUSED(cause ? cause : "Input/output error", import_stream, batches, 2, call, cause, &matrix);
    CHECK(matrix == NULL && unreleased == 0);
  }
}

TEST(arrow_buffers_live_until_the_last_job_and_matrix_are_freed) {
  problem data = make_problem(9);
  l0bnb_matrix *matrix, *products;
  l0bnb_options *options = options_for(usual);
  l0bnb_job *job;
  OK(import_array, table_node(&data, 0, N), &matrix);
  OK(l0bnb_matrix_interactions, matrix, &products);
  OK(l0bnb_job_start, L0BNB_SOLVE, matrix, data.y, N, options, &job);
  OK(l0bnb_matrix_free, matrix);
  OK(l0bnb_matrix_free, products);
  OK(l0bnb_job_wait, job, INFINITY, NULL);
  CHECK(unreleased > 0);
  l0bnb_result *result = finish(job);
  CHECK(unreleased == 0);
  check_optimal(result, enumerate(&data, usual));
  OK(l0bnb_result_free, result);
  OK(l0bnb_options_free, options);
}
