/* An Arrow producer that counts its releases and spoils whatever is released. */
#ifndef PRODUCER_H
#define PRODUCER_H

#include "problems.h"

/* A node is an array with its schema. A root owns its children, and frees them when released. */
typedef struct node {
  struct ArrowSchema schema;
  struct ArrowArray array;
  struct ArrowSchema *child_schemas[P];
  struct ArrowArray *child_arrays[P];
  const void *buffers[4];
  uint8_t validity[64];
  _Alignas(16) char values[8 * (N + 8) * P];
} node;

/* The schemas, arrays and streams that have been made but not released. */
extern _Atomic int unreleased;

/* `stride` steps through `values`. The first `offset` elements of the buffer hold rubbish. */
node *column_node(const char *format, const char *name, const double *values, int stride, int length, int offset);
node *text_node(const char *format, const char *name, const char *const *cells, int length);
node *parent_node(const char *format, const char *name, int length, int offset, int count, node **children);
/* A struct of the problem's rows from `first` on, with the columns "a" to "h", each at its own offset. */
node *table_node(const problem *data, int first, int rows);
/* Gives the node a validity buffer, with a null at the given place in it. */
void set_null(node *of, int place);

/* Both hand over the nodes, and check that the caller's structures come back marked as released. */
int import_array(node *root, l0bnb_matrix **out, l0bnb_error *error);
/* The stream fails at its callback number `failing_call`, where 0 asks for the schema, or never for -1. */
int import_stream(node **batches, int count, int failing_call, const char *cause, l0bnb_matrix **out,
                  l0bnb_error *error);

#endif
