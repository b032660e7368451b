/* Presents a data frame's columns as an Arrow struct array over R's own memory. */
#include <stdlib.h>

#include "wrapper.h"

/* Arrow lets a consumer release from any thread, so the callbacks use the C heap and nothing of R's.
 * Each child owns its list of buffers, since a consumer may also move it out of its parent. */
static void release_schema(struct ArrowSchema *schema) {
  for (int64_t j = 0; j < schema->n_children; j++) {
    if (schema->children[j]->release != NULL) schema->children[j]->release(schema->children[j]);
  }
  free(schema->children);
  free(schema->private_data);
  schema->release = NULL;
}

static void release_array(struct ArrowArray *array) {
  for (int64_t j = 0; j < array->n_children; j++) {
    if (array->children[j]->release != NULL) array->children[j]->release(array->children[j]);
  }
  free(array->buffers);
  free(array->children);
  free(array->private_data);
  array->release = NULL;
}

typedef struct column {
  const char *format;
  const void *values;
} column;

/* Returns 0 where memory ran out. Both outputs can be released either way. */
static int export_columns(const column *columns, int64_t n, int64_t p, struct ArrowSchema *schema,
                          struct ArrowArray *array) {
  struct ArrowSchema *fields = calloc(p + 1, sizeof *fields);
  struct ArrowArray *children = calloc(p + 1, sizeof *children);
  *schema = (struct ArrowSchema){.format = "+s", .name = "", .children = calloc(p + 1, sizeof fields),
                                 .release = release_schema, .private_data = fields};
  *array = (struct ArrowArray){.length = n, .n_buffers = 1, .buffers = calloc(1, sizeof(void *)),
                               .children = calloc(p + 1, sizeof children), .release = release_array,
                               .private_data = children};
  if (!fields || !children || !schema->children || !array->children || !array->buffers) return 0;

  for (int64_t j = 0; j < p; j++) {
    const void **buffers = calloc(2, sizeof *buffers);
    if (buffers == NULL) return 0;
    buffers[1] = columns[j].values;
    fields[j] = (struct ArrowSchema){.format = columns[j].format, .name = "", .release = release_schema};
    children[j] = (struct ArrowArray){.length = n, .n_buffers = 2, .buffers = buffers, .release = release_array};
    schema->children[schema->n_children++] = &fields[j];
    array->children[array->n_children++] = &children[j];
  }
  return 1;
}

/* The R side has made each column n doubles, or n integers or logicals without NA. */
void import_frame(SEXP pointer, SEXP frame, int64_t n, l0bnb_matrix **out) {
  int64_t p = XLENGTH(frame);
  column *columns = (column *)R_alloc(p, sizeof *columns);
  for (int64_t j = 0; j < p; j++) {
    SEXP values = VECTOR_ELT(frame, j);
    if (XLENGTH(values) != n) Rf_error("the columns of x differ in length");
    columns[j] = (column){TYPEOF(values) == REALSXP ? "g" : "i", lasting_values(pointer, values)};
  }

  struct ArrowSchema schema;
  struct ArrowArray array;
  if (!export_columns(columns, n, p, &schema, &array)) {
    release_schema(&schema);
    release_array(&array);
    const l0bnb_error exhausted = {L0BNB_NO_MEMORY, "there is not enough memory to describe the columns of x"};
    raise_failure(&exhausted);
  }
  CHECKED(l0bnb_matrix_arrow, &schema, &array, out);
}
