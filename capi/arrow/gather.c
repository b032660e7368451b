#include <stdlib.h>
#include <string.h>

#include "gather.h"

#define RELEASE(structure)                                                    \
  do {                                                                        \
    if ((structure) && (structure)->release) (structure)->release(structure); \
  } while (0)

void arrow_release_borrowed(struct ArrowArray *array) { array->release = NULL; }

void arrow_table_release(arrow_table *table) {
  if (!table) return;
  for (int64_t i = 0; i < table->count; i++) RELEASE(table->batches + i);
  RELEASE(&table->schema);
  free(table->batches);
  free(table);
}

static int out_of_memory(l0bnb_error *error) {
  return report(error, L0BNB_NO_MEMORY, "there is no memory left to hold the Arrow batches");
}

/* Moves `batch` into the table, or releases it. */
static int append(arrow_table *table, struct ArrowArray *batch, l0bnb_error *error) {
  if (table->count == table->capacity) {
    int64_t capacity = 2 * table->capacity + 1;
    struct ArrowArray *grown = realloc(table->batches, capacity * sizeof *grown);
    if (!grown) {
      batch->release(batch);
      return out_of_memory(error);
    }
    table->batches = grown;
    table->capacity = capacity;
  }
  table->batches[table->count++] = *batch;
  batch->release = NULL;
  return L0BNB_OK;
}

int arrow_table_from_array(struct ArrowSchema *schema, struct ArrowArray *array, arrow_table **out,
                           l0bnb_error *error) {
  int code;
  if (!schema || !schema->release) {
    code = report(error, L0BNB_BAD_INPUT, "the Arrow schema is NULL or already released");
  } else if (!array || !array->release) {
    code = report(error, L0BNB_BAD_INPUT, "the Arrow array is NULL or already released");
  } else if (!(*out = calloc(1, sizeof **out))) {
    code = out_of_memory(error);
  } else {
    (*out)->schema = *schema;
    schema->release = NULL;
    return append(*out, array, error);
  }
  RELEASE(array);
  RELEASE(schema);
  return code;
}

static int stream_failure(struct ArrowArrayStream *stream, int number, l0bnb_error *error) {
  const char *cause = stream->get_last_error ? stream->get_last_error(stream) : NULL;
  return reportf(error, L0BNB_BAD_INPUT, "the Arrow stream failed: %s", cause && *cause ? cause : strerror(number));
}

/* What a failed callback leaves in its output is unspecified, so that is never released. */
static int drain(struct ArrowArrayStream *stream, arrow_table *table, l0bnb_error *error) {
  if (!stream->get_schema || !stream->get_next)
    return report(error, L0BNB_BAD_INPUT, "the Arrow stream lacks a callback");
  struct ArrowSchema schema = {0};
  int number = stream->get_schema(stream, &schema);
  if (number) return stream_failure(stream, number, error);
  if (!schema.release) return report(error, L0BNB_BAD_INPUT, "the Arrow stream gave no schema");
  table->schema = schema;
  for (;;) {
    struct ArrowArray batch = {0};
    if ((number = stream->get_next(stream, &batch))) return stream_failure(stream, number, error);
    if (!batch.release) return L0BNB_OK;
    int code = append(table, &batch, error);
    if (code) return code;
  }
}

int arrow_table_from_stream(struct ArrowArrayStream *stream, arrow_table **out, l0bnb_error *error) {
  if (!stream || !stream->release)
    return report(error, L0BNB_BAD_INPUT, "the Arrow stream is NULL or already released");
  *out = calloc(1, sizeof **out);
  int code = *out ? drain(stream, *out, error) : out_of_memory(error);
  stream->release(stream);
  return code;
}
