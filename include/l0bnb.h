/* l0bnb: exact sparse regression.
 *
 *     minimise 1/2 |y - X b|^2 + lambda_0 |b|_0 + lambda_2 |b|^2
 *
 * This header is the reference for the C interface. It compiles as C99 and as C++.
 *
 * Errors.   A call returns L0BNB_OK or an error code, and fills `error` unless that is NULL. A limit
 *           that is reached is no error: see the result's "status".
 * Handles.  Each has one _free, which accepts NULL. A null, stale or wrong handle is an error.
 * Memory.   Arguments are copied before a call returns, but for the buffers of a matrix.
 * Threads.  Every call may be made from any thread, on any handle, at the same time.
 * Fork.     A forked child may use the library. Handles made before the fork are stale in it.
 * Indices.  Rows and columns count from 0. Text is UTF-8.
 */
#ifndef L0BNB_H
#define L0BNB_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Defined by the Arrow C data and stream interfaces. */
struct ArrowSchema;
struct ArrowArray;
struct ArrowArrayStream;

typedef struct l0bnb_matrix l0bnb_matrix;
typedef struct l0bnb_options l0bnb_options;
typedef struct l0bnb_job l0bnb_job;
typedef struct l0bnb_result l0bnb_result;
typedef struct l0bnb_path l0bnb_path;

enum { L0BNB_OK = 0, L0BNB_BAD_INPUT = 1, L0BNB_BAD_HANDLE = 2, L0BNB_NO_MEMORY = 3, L0BNB_INTERNAL = 4 };

typedef struct l0bnb_error {
  int32_t code;
  char message[1020];
} l0bnb_error;

/* The library's version, in static storage. */
const char *l0bnb_version(void);

/* ---- Matrices ----
 *
 * A matrix reads the caller's buffers in place and never writes to them. They must stay alive and
 * unchanged until the matrix is freed, along with every job and matrix that was made from it.
 * Freeing a matrix during a solve is safe: the solve keeps its own reference.
 */

enum { L0BNB_FLOAT64 = 0, L0BNB_FLOAT32 = 1, L0BNB_INT32 = 2, L0BNB_INT64 = 3 };

/* Element (i, j) is data[i * row_stride + j * col_stride]. Strides count elements, of either sign. */
int l0bnb_matrix_dense(const void *data, int32_t value_type, int64_t n, int64_t p, int64_t row_stride,
                       int64_t col_stride, l0bnb_matrix **out, l0bnb_error *error);

/* Compressed sparse columns. `starts` has p + 1 elements, `rows` and `values` have `stored`. Rows may
 * be unsorted, and duplicates add up. */
int l0bnb_matrix_csc(const void *starts, const void *rows, int32_t index_type, const void *values,
                     int32_t value_type, int64_t n, int64_t p, int64_t stored, l0bnb_matrix **out,
                     l0bnb_error *error);

/* A struct array of numeric or boolean columns, a fixed-size list of rows, or a single column. The
 * call takes over its Arrow arguments, also when it fails, and releases each exactly once. */
int l0bnb_matrix_arrow(struct ArrowSchema *schema, struct ArrowArray *array, l0bnb_matrix **out,
                       l0bnb_error *error);
int l0bnb_matrix_arrow_stream(struct ArrowArrayStream *stream, l0bnb_matrix **out, l0bnb_error *error);

/* `base` with all its squares and pairwise products, never stored: a, b, a*a, a*b, b*b. */
int l0bnb_matrix_interactions(const l0bnb_matrix *base, l0bnb_matrix **out, l0bnb_error *error);

/* Names the columns, for later solves and interactions. Arrow columns come named. */
int l0bnb_matrix_set_names(l0bnb_matrix *matrix, const char *const *names, int64_t count, l0bnb_error *error);
int l0bnb_matrix_shape(const l0bnb_matrix *matrix, int64_t *n, int64_t *p, l0bnb_error *error);
/* Finds the one column of that name. Unnamed columns are "x0", "x1" and so on, products "a*b". */
int l0bnb_matrix_find(const l0bnb_matrix *matrix, const char *name, int64_t *column, l0bnb_error *error);
int l0bnb_matrix_free(l0bnb_matrix *matrix, l0bnb_error *error);

/* Writes intercept + X[, support] coef to the n elements of `out`. */
int l0bnb_predict(const l0bnb_matrix *matrix, const int64_t *support, const double *coef, int64_t count,
                  double intercept, double *out, int64_t n, l0bnb_error *error);

/* ---- Options ----
 *
 * Set by name, from any setter whose values fit. A scalar is a list of one.
 *
 *   lambda_0, lambda_2, k, max_nonzeros, big_m, intercept, normalize
 *   include, exclude (indices or names), lower, upper, sample_weight, warm_start
 *   gap_tol, time_limit (seconds), node_limit, memory_limit (bytes), threads
 *   branching ("curvature", "most_fractional", "strong")
 *   order ("best_first", "breadth_first"), depth_first_levels
 *   m_multiplier, grid_warm_start (L0BNB_TOOLKIT_PATH only)
 *   count_from (0 or 1): the first row and column in the solve's messages and made-up names, in
 *   include, exclude and grid_warm_start, and in its results' support
 */
int l0bnb_options_new(l0bnb_options **out, l0bnb_error *error);
int l0bnb_options_set_doubles(l0bnb_options *options, const char *name, const double *values, int64_t count,
                              l0bnb_error *error);
int l0bnb_options_set_ints(l0bnb_options *options, const char *name, const int64_t *values, int64_t count,
                           l0bnb_error *error);
int l0bnb_options_set_strings(l0bnb_options *options, const char *name, const char *const *values,
                              int64_t count, l0bnb_error *error);
int l0bnb_options_set_double(l0bnb_options *options, const char *name, double value, l0bnb_error *error);
int l0bnb_options_free(l0bnb_options *options, l0bnb_error *error);

/* ---- Solving ---- */

/* Both block until they end. `y` has n elements. NULL options are the defaults. */
int l0bnb_solve(const l0bnb_matrix *matrix, const double *y, int64_t n, const l0bnb_options *options,
                l0bnb_result **out, l0bnb_error *error);
int l0bnb_gridsolve(const l0bnb_matrix *matrix, const double *y, int64_t n, const l0bnb_options *options,
                    l0bnb_path **out, l0bnb_error *error);

/* A job solves in the background, so that its caller can show progress and stop it. */
enum { L0BNB_SOLVE = 0, L0BNB_GRIDSOLVE = 1, L0BNB_TOOLKIT_PATH = 2 };

typedef struct l0bnb_progress {
  int64_t done;   /* 1 once the job has ended */
  int64_t point;  /* the point of the grid being solved */
  int64_t points; /* their number, or -1 where the solver picks them */
  int64_t nodes;
  double seconds, objective, lower_bound, gap; /* the last three are NaN until there is a model */
} l0bnb_progress;

int l0bnb_job_start(int32_t task, const l0bnb_matrix *matrix, const double *y, int64_t n,
                    const l0bnb_options *options, l0bnb_job **out, l0bnb_error *error);
/* Returns when the job ends or `seconds` have passed. */
int l0bnb_job_wait(l0bnb_job *job, double seconds, l0bnb_progress *progress, l0bnb_error *error);
/* Asks the job to end soon, with the status "interrupted". */
int l0bnb_job_interrupt(l0bnb_job *job, l0bnb_error *error);
/* Waits for the end, then gives the job's results (one for L0BNB_SOLVE) or its error. */
int l0bnb_job_path(l0bnb_job *job, l0bnb_path **out, l0bnb_error *error);
/* Interrupts the job and waits for it. */
int l0bnb_job_free(l0bnb_job *job, l0bnb_error *error);

/* ---- Results ----
 *
 * A result owns its data and outlives the matrix, job and path that it came from.
 *
 *   doubles  objective, lower_bound, gap, intercept, seconds, lambda_0, lambda_2, big_m,
 *            rss, r2, aic, bic, ebic, coef (one for each of support),
 *            history (rows of seconds, nodes, objective, lower_bound)
 *   ints     support, nodes, depth, k (-1 for none), columns, at_bound
 *   strings  status ("optimal", "time_limit", "node_limit", "interrupted", "memory_limit"),
 *            note, selected (one for each of support)
 *
 * A getter writes up to `capacity` values, and the number that there are to `count` unless that is
 * NULL. Strings stay valid until the result is freed.
 */
int l0bnb_result_doubles(const l0bnb_result *result, const char *name, double *values, int64_t capacity,
                         int64_t *count, l0bnb_error *error);
int l0bnb_result_ints(const l0bnb_result *result, const char *name, int64_t *values, int64_t capacity,
                      int64_t *count, l0bnb_error *error);
int l0bnb_result_strings(const l0bnb_result *result, const char *name, const char **values, int64_t capacity,
                         int64_t *count, l0bnb_error *error);
int l0bnb_result_free(l0bnb_result *result, l0bnb_error *error);

int l0bnb_path_length(const l0bnb_path *path, int64_t *length, l0bnb_error *error);
/* Gives a new handle, which the caller frees. */
int l0bnb_path_result(const l0bnb_path *path, int64_t index, l0bnb_result **out, l0bnb_error *error);
int l0bnb_path_free(l0bnb_path *path, l0bnb_error *error);

/* ---- Cross-validation ----
 *
 * The caller fits the folds, giving held-out rows a sample_weight of zero.
 */

/* Reads a default: "lambda_2" (the values to try), "node_limit" (for each fit to a fold),
 * "final_node_limit" (for the chosen model) or "gap_tol" (for each fit to a fold). */
int l0bnb_cv_default(const char *name, double *values, int64_t capacity, int64_t *count, l0bnb_error *error);

/* `losses` holds a row of `candidates` mean held-out losses for each fold, and `fold_weights` each
 * fold's held-out weight. Writes each candidate's mean and standard error, the candidate of least
 * mean, and the one of least `complexity` within one standard error of it. */
int l0bnb_cv_choose(const double *losses, const double *fold_weights, int64_t folds, const double *complexity,
                    int64_t candidates, double *mean, double *standard_error, int64_t *best, int64_t *one_se,
                    l0bnb_error *error);

#ifdef __cplusplus
}
#endif

#endif
