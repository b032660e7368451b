#include "producer.h"

#include <errno.h>

_Atomic int unreleased;

/* What a root's schema and array share. */
typedef struct {
  node *root;
  _Atomic int holders;
} ownership;

static void free_node(node *spent) {
  for (int i = 0; i < P; i++)
    if (spent->child_schemas[i]) free_node((node *)spent->child_schemas[i]);
  explicit_bzero(spent, sizeof *spent);
  free(spent);
}

static void let_go(ownership *owner) {
  CHECK(--unreleased >= 0);
  if (--owner->holders > 0) return;
  free_node(owner->root);
  free(owner);
}

static void release_schema(struct ArrowSchema *schema) {
  CHECK(schema->private_data /* else it is a child, which only its parent may release */);
  schema->release = NULL;
  let_go(schema->private_data);
}

static void release_array(struct ArrowArray *array) {
  CHECK(array->private_data /* else it is a child */);
  array->release = NULL;
  let_go(array->private_data);
}

static node *new_node(const char *format, const char *name, int length, int offset, int buffers) {
  node *made = calloc(1, sizeof *made);
  made->schema = (struct ArrowSchema){.format = format, .name = name, .release = release_schema};
  made->array = (struct ArrowArray){
      .length = length, .offset = offset, .n_buffers = buffers, .buffers = made->buffers, .release = release_array};
  return made;
}

static void store(char *values, char format, int at, double value) {
  switch (format) {
    case 'g': ((double *)values)[at] = value; break;
    case 'f': ((float *)values)[at] = value; break;
    case 'c': case 'C': ((int8_t *)values)[at] = (int64_t)value; break;
    case 's': case 'S': case 'e': ((int16_t *)values)[at] = (int64_t)value; break;
    case 'i': case 'I': ((int32_t *)values)[at] = (int64_t)value; break;
    case 'l': ((int64_t *)values)[at] = value; break;
    case 'L': ((uint64_t *)values)[at] = value; break;
    case 'd': ((__int128 *)values)[at] = value; break;
    case 'D': ((__int128 *)values)[2 * at] = value, ((__int128 *)values)[2 * at + 1] = -(value < 0); break;
    case 'b': values[at / 8] &= ~(!value << at % 8); break;
  }
}

/* A decimal is stored as a whole number of its width. */
static char storage_of(const char *format) {
  if (*format != 'd') return *format == '_' ? 'd' : *format;
  return strstr(format, ",32") ? 'i' : strstr(format, ",64") ? 'l' : strstr(format, ",256") ? 'D' : 'd';
}

node *column_node(const char *format, const char *name, const double *values, int stride, int length, int offset) {
  node *made = new_node(format, name, length, offset, 2);
  made->buffers[1] = memset(made->values, 0xFF, sizeof made->values);
  for (int i = 0; i < length; i++) store(made->values, storage_of(format), offset + i, values[i * stride]);
  return made;
}

node *text_node(const char *format, const char *name, const char *const *cells, int length) {
  node *made = new_node(format, name, length, 0, *format == 'v' ? 4 : 3);
  char *characters = made->values + sizeof made->values / 2;
  made->buffers[1] = made->values;
  made->buffers[2] = characters;
  for (int32_t i = 0, used = 0; i < length; i++) {
    int32_t size = strlen(cells[i]), *view = (int32_t *)made->values + 4 * i;
    memcpy(characters + used, cells[i], size);
    if (*format == 'v') {
      view[0] = size;
      view[3] = used;
      memcpy(view + 1, cells[i], size <= 12 ? size : 4);
    } else {
      store(made->values, *format == 'u' ? 'i' : 'l', i + 1, used + size);
    }
    used += size;
  }
  return made;
}

node *parent_node(const char *format, const char *name, int length, int offset, int count, node **children) {
  node *made = new_node(format, name, length, offset, 1);
  made->schema.n_children = made->array.n_children = count;
  made->schema.children = made->child_schemas;
  made->array.children = made->child_arrays;
  for (int i = 0; i < count; i++) {
    made->child_schemas[i] = &children[i]->schema;
    made->child_arrays[i] = &children[i]->array;
  }
  return made;
}

node *table_node(const problem *data, int first, int rows) {
  static const char *formats[P] = {"g", "f", "i", "g", "C", "l", "f", "g"};
  static const char *names[P] = {"a", "b", "c", "d", "e", "f", "g", "h"};
  node *columns[P];
  for (int j = 0; j < P; j++) columns[j] = column_node(formats[j], names[j], (const double *)data->x + j, P, N, j);
  return parent_node("+s", "", rows, first, P, columns);
}

void set_null(node *of, int place) {
  if (!of->buffers[0]) of->buffers[0] = memset(of->validity, 0xFF, sizeof of->validity);
  of->validity[place / 8] &= ~(1 << place % 8);
  of->array.null_count++;
}

static void export(node *root, struct ArrowSchema *schema, struct ArrowArray *array) {
  ownership *owner = malloc(sizeof *owner);
  *owner = (ownership){root, 2};
  unreleased += 2;
  *schema = root->schema;
  *array = root->array;
  schema->private_data = array->private_data = owner;
}

int import_array(node *root, l0bnb_matrix **out, l0bnb_error *error) {
  struct ArrowSchema schema;
  struct ArrowArray array;
  export(root, &schema, &array);
  int code = l0bnb_matrix_arrow(&schema, &array, out, error);
  CHECK(!schema.release && !array.release);
  return code;
}

typedef struct {
  struct ArrowSchema schemas[P];
  struct ArrowArray arrays[P + 1];
  int calls, failing_call, batches_given;
  const char *cause;
} source;

static int get_schema(struct ArrowArrayStream *stream, struct ArrowSchema *out) {
  source *from = stream->private_data;
  if (from->calls++ == from->failing_call) return EIO;
  *out = from->schemas[0];
  from->schemas[0].release = NULL;
  return 0;
}

static int get_next(struct ArrowArrayStream *stream, struct ArrowArray *out) {
  source *from = stream->private_data;
  if (from->calls++ == from->failing_call) return EIO;
  *out = from->arrays[from->batches_given];
  from->arrays[from->batches_given++].release = NULL;
  return 0;
}

static const char *get_last_error(struct ArrowArrayStream *stream) { return ((source *)stream->private_data)->cause; }

static void release_stream(struct ArrowArrayStream *stream) {
  source *from = stream->private_data;
  for (int i = 0; i < P; i++) {
    if (from->schemas[i].release) from->schemas[i].release(from->schemas + i);
    if (from->arrays[i].release) from->arrays[i].release(from->arrays + i);
  }
  stream->release = NULL;
  CHECK(--unreleased >= 0);
}

int import_stream(node **batches, int count, int failing_call, const char *cause, l0bnb_matrix **out,
                  l0bnb_error *error) {
  source from = {.failing_call = failing_call, .cause = cause};
  for (int i = 0; i < count; i++) export(batches[i], from.schemas + i, from.arrays + i);
  struct ArrowArrayStream stream = {get_schema, get_next, get_last_error, release_stream, &from};
  unreleased++;
  int code = l0bnb_matrix_arrow_stream(&stream, out, error);
  CHECK(!stream.release);
  return code;
}
