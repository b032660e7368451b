/* Hands over named columns as an Arrow struct array, and prints the best subset of each size.
 * An Arrow library exports these same structures for you.
 *
 *     cc arrow.c $(pkg-config --cflags --libs l0bnb) -o arrow
 */
#include <l0bnb.h>
#include <stdio.h>

enum { N = 8, P = 3 };

static const double area[N] = {50, 72, 64, 120, 95, 38, 81, 105};
static const int32_t floors[N] = {3, 1, 4, 2, 2, 5, 1, 3};
static const float age[N] = {30, 5, 48, 12, 60, 8, 25, 41};
static const double price[N] = {171, 279, 210, 466, 322, 143, 301, 377};

/* The data is static. A real producer frees its buffers and releases its children here. */
static void release_schema(struct ArrowSchema *schema) { schema->release = NULL; }
static void release_array(struct ArrowArray *array) { array->release = NULL; }

static int import_columns(l0bnb_matrix **matrix, l0bnb_error *error) {
  /* All that the root structures point to must live until they are released. */
  static const char *names[P] = {"area", "floors", "age"}, *formats[P] = {"g", "i", "f"};
  static const void *buffers[P][2] = {{NULL, area}, {NULL, floors}, {NULL, age}}, *no_nulls[1];
  static struct ArrowSchema fields[P], *field_list[P];
  static struct ArrowArray columns[P], *column_list[P];
  for (int j = 0; j < P; j++) {
    fields[j] = (struct ArrowSchema){.format = formats[j], .name = names[j], .release = release_schema};
    columns[j] = (struct ArrowArray){.length = N, .n_buffers = 2, .buffers = buffers[j], .release = release_array};
    field_list[j] = &fields[j];
    column_list[j] = &columns[j];
  }
  struct ArrowSchema schema = {.format = "+s", .n_children = P, .children = field_list, .release = release_schema};
  struct ArrowArray table = {.length = N, .n_buffers = 1, .buffers = no_nulls,
                             .n_children = P, .children = column_list, .release = release_array};
  return l0bnb_matrix_arrow(&schema, &table, matrix, error);
}

static int print_model(const l0bnb_path *path, int64_t index, l0bnb_error *error) {
  l0bnb_result *result;
  const char *status, *selected[P];
  double r2;
  int64_t size;
  int failed = l0bnb_path_result(path, index, &result, error) ||
               l0bnb_result_strings(result, "status", &status, 1, NULL, error) ||
               l0bnb_result_doubles(result, "r2", &r2, 1, NULL, error) ||
               l0bnb_result_strings(result, "selected", selected, P, &size, error);
  if (!failed) {
    printf("%s, R^2 %.4f:", status, r2);
    for (int64_t i = 0; i < size; i++) printf(" %s", selected[i]);
    printf("\n");
  }
  l0bnb_result_free(result, NULL);
  return failed;
}

int main(void) {
  const int64_t sizes[] = {1, 2};
  l0bnb_error error;
  l0bnb_matrix *matrix = NULL;
  l0bnb_options *options = NULL;
  l0bnb_path *path = NULL;
  int failed = import_columns(&matrix, &error) || l0bnb_options_new(&options, &error) ||
               l0bnb_options_set_ints(options, "k", sizes, 2, &error) ||
               l0bnb_gridsolve(matrix, price, N, options, &path, &error) ||
               print_model(path, 0, &error) || print_model(path, 1, &error);
  if (failed) fprintf(stderr, "%s\n", error.message);
  l0bnb_path_free(path, NULL);
  l0bnb_options_free(options, NULL);
  l0bnb_matrix_free(matrix, NULL);
  return failed;
}
