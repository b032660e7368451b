/* The public functions. */
#include <math.h>

#include "_cgo_export.h"
#include "arrow/gather.h"
#include "host/host.h"

/* Calls a Go function, with `error` as its last argument, in the runtime that works here. */
#define GO(function, ...)                                     \
  ({                                                          \
    uintptr_t shift;                                          \
    int outcome = find_runtime(&shift, error);                \
    if (outcome == L0BNB_OK) {                                \
      host_state saved;                                       \
      SHIFTED(enter_go, shift)(&saved);                       \
      outcome = SHIFTED(function, shift)(__VA_ARGS__, error); \
      SHIFTED(leave_go, shift)(&saved);                       \
    }                                                         \
    outcome;                                                  \
  })

/* The same for a call that begins new work. One that ends work or fetches its outcome is never refused. */
#define BEGIN(...) (check_room_to_work(error) ? L0BNB_NO_MEMORY : GO(__VA_ARGS__))

/* Go dies of a pointer that is plainly invalid, such as a wrong handle or what R and Rust give for an
 * empty array. */
#define ID(handle) ((uintptr_t)(handle))
#define ARRAY(pointer, count) ((count) > 0 ? (void *)(pointer) : NULL)
/* A handle that is not made comes back as NULL. */
#define OUT(slot) ((slot) ? *(slot) = NULL : NULL, (uintptr_t *)(slot))

/* A finalizer in a forked child must not cost a new runtime. */
#define FREE(function, handle)                                                                          \
  (!(handle)         ? report(error, L0BNB_OK, "")                                                      \
   : lacks_runtime() ? report(error, L0BNB_BAD_HANDLE, "the handle is stale: it was made before a fork") \
                     : GO(function, ID(handle)))

const char *l0bnb_version(void) { return "0.1.0"; }

int l0bnb_memory_available(int64_t *bytes, l0bnb_error *error) { return GO(goMemoryAvailable, bytes); }

int l0bnb_matrix_dense(const void *data, int32_t value_type, int64_t n, int64_t p, int64_t row_stride,
                       int64_t col_stride, l0bnb_matrix **out, l0bnb_error *error) {
  uintptr_t *slot = OUT(out);
  return BEGIN(goMatrixDense, ARRAY(data, n > 0 && p > 0), value_type, n, p, row_stride, col_stride, slot);
}

int l0bnb_matrix_csc(const void *starts, const void *rows, int32_t index_type, const void *values,
                     int32_t value_type, int64_t n, int64_t p, int64_t stored, l0bnb_matrix **out,
                     l0bnb_error *error) {
  uintptr_t *slot = OUT(out);
  return BEGIN(goMatrixCSC, (void *)starts, ARRAY(rows, stored), index_type, ARRAY(values, stored), value_type, n, p,
               stored, slot);
}

/* `code` tells how gathering the table went. On success the matrix owns it. */
static int matrix_from_table(int code, arrow_table *table, l0bnb_matrix **out, l0bnb_error *error) {
  uintptr_t *slot = OUT(out);
  if (code == L0BNB_OK) code = BEGIN(goMatrixArrow, table, slot);
  if (code != L0BNB_OK) arrow_table_release(table);
  return code;
}

int l0bnb_matrix_arrow(struct ArrowSchema *schema, struct ArrowArray *array, l0bnb_matrix **out,
                       l0bnb_error *error) {
  arrow_table *table = NULL;
  int code = arrow_table_from_array(schema, array, &table, error);
  return matrix_from_table(code, table, out, error);
}

int l0bnb_matrix_arrow_stream(struct ArrowArrayStream *stream, l0bnb_matrix **out, l0bnb_error *error) {
  arrow_table *table = NULL;
  int code = arrow_table_from_stream(stream, &table, error);
  return matrix_from_table(code, table, out, error);
}

int l0bnb_matrix_interactions(const l0bnb_matrix *base, l0bnb_matrix **out, l0bnb_error *error) {
  uintptr_t *slot = OUT(out);
  return BEGIN(goMatrixInteractions, ID(base), slot);
}

int l0bnb_matrix_set_names(l0bnb_matrix *matrix, const char *const *names, int64_t count, l0bnb_error *error) {
  return GO(goMatrixSetNames, ID(matrix), ARRAY(names, count), count);
}

int l0bnb_matrix_shape(const l0bnb_matrix *matrix, int64_t *n, int64_t *p, l0bnb_error *error) {
  return GO(goMatrixShape, ID(matrix), n, p);
}

int l0bnb_matrix_name(const l0bnb_matrix *matrix, int64_t column, char *name, int64_t capacity, int64_t *length,
                      l0bnb_error *error) {
  return GO(goMatrixName, ID(matrix), column, ARRAY(name, capacity), capacity, length);
}

int l0bnb_matrix_find(const l0bnb_matrix *matrix, const char *name, int64_t *column, l0bnb_error *error) {
  return GO(goMatrixFind, ID(matrix), (char *)name, column);
}

int l0bnb_matrix_free(l0bnb_matrix *matrix, l0bnb_error *error) { return FREE(goMatrixFree, matrix); }

int l0bnb_predict(const l0bnb_matrix *matrix, const int64_t *support, const double *coef, int64_t count,
                  double intercept, double *out, int64_t n, l0bnb_error *error) {
  return BEGIN(goPredict, ID(matrix), ARRAY(support, count), ARRAY(coef, count), count, intercept, ARRAY(out, n), n);
}

int l0bnb_means(const char *family, double *values, int64_t n, l0bnb_error *error) {
  return BEGIN(goMeans, (char *)family, ARRAY(values, n), n);
}

int l0bnb_options_new(l0bnb_options **out, l0bnb_error *error) {
  uintptr_t *slot = OUT(out);
  return BEGIN(goOptionsNew, slot);
}

int l0bnb_options_set_doubles(l0bnb_options *options, const char *name, const double *values, int64_t count,
                              l0bnb_error *error) {
  return GO(goOptionsSetDoubles, ID(options), (char *)name, ARRAY(values, count), count);
}

int l0bnb_options_set_ints(l0bnb_options *options, const char *name, const int64_t *values, int64_t count,
                           l0bnb_error *error) {
  return GO(goOptionsSetInts, ID(options), (char *)name, ARRAY(values, count), count);
}

int l0bnb_options_set_strings(l0bnb_options *options, const char *name, const char *const *values,
                              int64_t count, l0bnb_error *error) {
  return GO(goOptionsSetStrings, ID(options), (char *)name, ARRAY(values, count), count);
}

int l0bnb_options_set_double(l0bnb_options *options, const char *name, double value, l0bnb_error *error) {
  return l0bnb_options_set_doubles(options, name, &value, 1, error);
}

int l0bnb_options_free(l0bnb_options *options, l0bnb_error *error) { return FREE(goOptionsFree, options); }

int l0bnb_job_start(int32_t task, const l0bnb_matrix *matrix, const double *y, int64_t n,
                    const l0bnb_options *options, l0bnb_job **out, l0bnb_error *error) {
  uintptr_t *slot = OUT(out);
  return BEGIN(goJobStart, task, ID(matrix), ARRAY(y, n), n, ID(options), slot);
}

/* Waits in slices, between which the host's signals are delivered. */
int l0bnb_job_wait(l0bnb_job *job, double seconds, l0bnb_progress *progress, l0bnb_error *error) {
  const double slice = 0.02;
  if (!(seconds >= 0)) return reportf(error, L0BNB_BAD_INPUT, "seconds must be 0 or more, but is %g", seconds);
  l0bnb_progress unwanted;
  if (!progress) progress = &unwanted;
  for (double deadline = steady_seconds() + seconds;;) {
    int code = GO(goJobWait, ID(job), seconds < slice ? seconds : slice, progress);
    seconds = deadline - steady_seconds();
    if (code != L0BNB_OK || progress->done || seconds <= 0) return code;
  }
}

int l0bnb_job_seconds_left(l0bnb_job *job, double *seconds, l0bnb_error *error) {
  return GO(goJobSecondsLeft, ID(job), seconds);
}

int l0bnb_job_interrupt(l0bnb_job *job, l0bnb_error *error) { return GO(goJobInterrupt, ID(job)); }

int l0bnb_job_path(l0bnb_job *job, l0bnb_path **out, l0bnb_error *error) {
  uintptr_t *slot = OUT(out);
  int code = l0bnb_job_wait(job, INFINITY, NULL, error);
  return code == L0BNB_OK ? GO(goJobPath, ID(job), slot) : code;
}

int l0bnb_job_free(l0bnb_job *job, l0bnb_error *error) { return FREE(goJobFree, job); }

static int run_job(int32_t task, const l0bnb_matrix *matrix, const double *y, int64_t n,
                   const l0bnb_options *options, l0bnb_path **out, l0bnb_error *error) {
  l0bnb_job *job;
  int code = l0bnb_job_start(task, matrix, y, n, options, &job, error);
  if (code == L0BNB_OK) code = l0bnb_job_path(job, out, error);
  l0bnb_job_free(job, NULL);
  return code;
}

int l0bnb_solve(const l0bnb_matrix *matrix, const double *y, int64_t n, const l0bnb_options *options,
                l0bnb_result **out, l0bnb_error *error) {
  if (!OUT(out)) return report(error, L0BNB_BAD_INPUT, "out is NULL");
  l0bnb_path *path = NULL;
  int code = run_job(L0BNB_SOLVE, matrix, y, n, options, &path, error);
  if (code == L0BNB_OK) code = l0bnb_path_result(path, 0, out, error);
  l0bnb_path_free(path, NULL);
  return code;
}

int l0bnb_gridsolve(const l0bnb_matrix *matrix, const double *y, int64_t n, const l0bnb_options *options,
                    l0bnb_path **out, l0bnb_error *error) {
  if (!OUT(out)) return report(error, L0BNB_BAD_INPUT, "out is NULL");
  return run_job(L0BNB_GRIDSOLVE, matrix, y, n, options, out, error);
}

int l0bnb_result_doubles(const l0bnb_result *result, const char *name, double *values, int64_t capacity,
                         int64_t *count, l0bnb_error *error) {
  return GO(goResultDoubles, ID(result), (char *)name, ARRAY(values, capacity), capacity, count);
}

int l0bnb_result_ints(const l0bnb_result *result, const char *name, int64_t *values, int64_t capacity,
                      int64_t *count, l0bnb_error *error) {
  return GO(goResultInts, ID(result), (char *)name, ARRAY(values, capacity), capacity, count);
}

int l0bnb_result_strings(const l0bnb_result *result, const char *name, const char **values, int64_t capacity,
                         int64_t *count, l0bnb_error *error) {
  return GO(goResultStrings, ID(result), (char *)name, ARRAY(values, capacity), capacity, count);
}

int l0bnb_result_free(l0bnb_result *result, l0bnb_error *error) { return FREE(goResultFree, result); }

int l0bnb_path_length(const l0bnb_path *path, int64_t *length, l0bnb_error *error) {
  return GO(goPathLength, ID(path), length);
}

int l0bnb_path_result(const l0bnb_path *path, int64_t index, l0bnb_result **out, l0bnb_error *error) {
  uintptr_t *slot = OUT(out);
  return GO(goPathResult, ID(path), index, slot);
}

int l0bnb_path_empty_model(const l0bnb_path *path, l0bnb_result **out, l0bnb_error *error) {
  uintptr_t *slot = OUT(out);
  return GO(goPathEmptyModel, ID(path), slot);
}

int l0bnb_path_free(l0bnb_path *path, l0bnb_error *error) { return FREE(goPathFree, path); }

int l0bnb_cv_default(const char *name, double *values, int64_t capacity, int64_t *count, l0bnb_error *error) {
  return GO(goCVDefault, (char *)name, ARRAY(values, capacity), capacity, count);
}

int l0bnb_cv_loss(const char *family, const char *measure, const double *y, const double *link,
                  const double *weights, int64_t n, double *loss, l0bnb_error *error) {
  return BEGIN(goCVLoss, (char *)family, (char *)measure, ARRAY(y, n), ARRAY(link, n), ARRAY(weights, n), n, loss);
}

int l0bnb_cv_choose(const double *losses, const double *fold_weights, int64_t folds, const double *complexity,
                    int64_t candidates, double *mean, double *standard_error, int64_t *best, int64_t *one_se,
                    l0bnb_error *error) {
  return GO(goCVChoose, ARRAY(losses, folds > 0 && candidates > 0), ARRAY(fold_weights, folds), folds,
            ARRAY(complexity, candidates), candidates, ARRAY(mean, candidates), ARRAY(standard_error, candidates),
            best, one_se);
}

int l0bnb_job_exchange(l0bnb_job *job, int64_t helpers, const void *in, int64_t in_size, double seconds, void *out,
                       int64_t capacity, int64_t *size, l0bnb_error *error) {
  return GO(goJobExchange, ID(job), helpers, ARRAY(in, in_size), in_size, seconds, ARRAY(out, capacity), capacity, size);
}

int l0bnb_summarise(const l0bnb_matrix *matrix, const double *y, int64_t n, const l0bnb_options *options,
                    double *values, int64_t capacity, int64_t *count, l0bnb_error *error) {
  return BEGIN(goSummarise, ID(matrix), ARRAY(y, n), n, ID(options), ARRAY(values, capacity), capacity, count);
}
