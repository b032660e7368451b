#ifndef L0BNB_GATHER_H
#define L0BNB_GATHER_H

#include "../report.h"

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
