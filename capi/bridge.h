/* What the C and Go halves of the library share. */
#ifndef L0BNB_BRIDGE_H
#define L0BNB_BRIDGE_H

#include <stdint.h>

#pragma GCC visibility push(default)
#include "l0bnb.h"
#pragma GCC visibility pop

/* Fills `error` unless that is NULL, and returns `code`. */
int report(l0bnb_error *error, int code, const char *message);
int reportf(l0bnb_error *error, int code, const char *format, ...) __attribute__((format(printf, 3, 4)));

/* The Arrow structures that a matrix has taken over. They are gathered and released in C because
 * cdata leaves a stream's release to the garbage collector, on a thread that is not the host's. */
typedef struct {
  struct ArrowSchema schema;
  struct ArrowArray *batches;
  int64_t count, capacity;
} arrow_table;

/* Both release their arguments or move them into the table, which the caller releases. */
int arrow_table_from_array(struct ArrowSchema *schema, struct ArrowArray *array, arrow_table **out,
                           l0bnb_error *error);
int arrow_table_from_stream(struct ArrowArrayStream *stream, arrow_table **out, l0bnb_error *error);
void arrow_table_release(arrow_table *table);

/* The release callback of a copy that owns nothing. */
void arrow_release_borrowed(struct ArrowArray *array);

#endif
