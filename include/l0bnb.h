/* l0bnb: exact sparse regression.
 *
 *     minimise 1/2 |y - X b|^2 + lambda_0 |b|_0 + lambda_2 |b|^2
 *
 * With the option "family", half the logistic or Poisson deviance takes the place of the first term.
 *
 * This header is the reference for the C interface. It compiles as C99 and as C++. These rules hold
 * for every call, and a call's own comment gives what it adds to them.
 *
 * Errors.   A call returns L0BNB_OK or an error code, and fills `error` unless that is NULL. A call
 *           that fails changes no handle, and sets `*out` to NULL. A limit that is reached is no
 *           error: see the result's "status".
 * Handles.  The caller owns each handle that it is given, and frees it with its one _free, which
 *           accepts NULL. Handles may be freed in any order. A null, stale or wrong handle is
 *           L0BNB_BAD_HANDLE, so a second _free does no harm. A handle is not an address.
 * Memory.   No call keeps a pointer that it was given, but for the buffers of a matrix. Inputs are
 *           never written to. An array of no elements may be NULL, as may an `int64_t *` for one
 *           number that is not wanted.
 * Threads.  Every call may be made from any thread, on any handle, at the same time, with an `error`
 *           for each thread. A call that races with its handle's _free either works or finds the
 *           handle stale. No call may be made from a signal handler.
 * Limits.   Loading the library starts nothing. The first call starts its runtime. Where a resource
 *           limit leaves no room for that, or for new work, the call is L0BNB_NO_MEMORY and may be
 *           tried again. No limit is left changed.
 * Signals.  Handlers run on the caller's threads, between calls and every 20 ms of a wait.
 * Fork.     A forked child may use the library, except on macOS. Handles made before the fork are stale in it.
 * Indices.  Rows and columns count from 0. Text is UTF-8.
 */
#ifndef L0BNB_H
#define L0BNB_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The Arrow C data and stream interfaces, under the guards that Arrow's own headers share. */
#ifndef ARROW_C_DATA_INTERFACE
#define ARROW_C_DATA_INTERFACE

#define ARROW_FLAG_DICTIONARY_ORDERED 1
#define ARROW_FLAG_NULLABLE 2
#define ARROW_FLAG_MAP_KEYS_SORTED 4

struct ArrowSchema {
  const char *format, *name, *metadata;
  int64_t flags, n_children;
  struct ArrowSchema **children, *dictionary;
  void (*release)(struct ArrowSchema *);
  void *private_data;
};

struct ArrowArray {
  int64_t length, null_count, offset, n_buffers, n_children;
  const void **buffers;
  struct ArrowArray **children, *dictionary;
  void (*release)(struct ArrowArray *);
  void *private_data;
};
#endif

#ifndef ARROW_C_STREAM_INTERFACE
#define ARROW_C_STREAM_INTERFACE

struct ArrowArrayStream {
  int (*get_schema)(struct ArrowArrayStream *, struct ArrowSchema *out);
  int (*get_next)(struct ArrowArrayStream *, struct ArrowArray *out);
  const char *(*get_last_error)(struct ArrowArrayStream *);
  void (*release)(struct ArrowArrayStream *);
  void *private_data;
};
#endif

typedef struct l0bnb_matrix l0bnb_matrix;
typedef struct l0bnb_options l0bnb_options;
typedef struct l0bnb_job l0bnb_job;
typedef struct l0bnb_result l0bnb_result;
typedef struct l0bnb_path l0bnb_path;

enum { L0BNB_OK = 0, L0BNB_BAD_INPUT = 1, L0BNB_BAD_HANDLE = 2, L0BNB_NO_MEMORY = 3, L0BNB_INTERNAL = 4 };

typedef struct l0bnb_error {
  int32_t code;
  char message[1020]; /* names the cause, and is empty after success */
} l0bnb_error;

/* The library's version, in static storage. */
const char *l0bnb_version(void);

/* The bytes that this process can still allocate: the least that the machine, its control groups at
 * any depth and its resource limits leave. Work that needs more is L0BNB_NO_MEMORY. */
int l0bnb_memory_available(int64_t *bytes, l0bnb_error *error);

/* ---- Matrices ----
 *
 * A matrix reads the caller's buffers in place. They must stay alive and unchanged until the matrix
 * is freed, along with every job and matrix that was made from it, and every call on it has
 * returned. Freeing a matrix during a solve is safe: the solve keeps its own reference.
 *
 * A matrix has from 1 to 2^31 - 1 rows and columns. A NaN, an infinity or an Arrow null in it is an
 * error of the solve, which gives the row and the column.
 */

enum { L0BNB_FLOAT64 = 0, L0BNB_FLOAT32 = 1, L0BNB_INT32 = 2, L0BNB_INT64 = 3 };

/* Element (i, j) is data[i * row_stride + j * col_stride], of any of the four types. Strides count
 * elements, and may be zero or negative. */
int l0bnb_matrix_dense(const void *data, int32_t value_type, int64_t n, int64_t p, int64_t row_stride,
                       int64_t col_stride, l0bnb_matrix **out, l0bnb_error *error);

/* Compressed sparse columns, with indices of an integer type and values of a float type. `starts` has
 * p + 1 elements, `rows` and `values` have `stored`. Rows may be unsorted, and duplicates add up. */
int l0bnb_matrix_csc(const void *starts, const void *rows, int32_t index_type, const void *values,
                     int32_t value_type, int64_t n, int64_t p, int64_t stored, l0bnb_matrix **out,
                     l0bnb_error *error);

/* A struct array of columns, a fixed-size list of rows, or a single column. Values are floats,
 * integers, decimals of any width or booleans. A fixed-size list "a" in a struct is the columns "a[0]",
 * "a[1]"... The fields that the schema's "pandas" metadata lists as the index are left out.
 *
 * The call takes over its Arrow arguments, also when it fails: it marks the caller's structures as
 * released, and calls each release callback exactly once. A stream is read to its end and released
 * within the call. Schemas and arrays are released when the buffers are no longer needed, on the
 * thread of the call that ends the need: the last _free, or a solve that outlasts it. */
int l0bnb_matrix_arrow(struct ArrowSchema *schema, struct ArrowArray *array, l0bnb_matrix **out,
                       l0bnb_error *error);
int l0bnb_matrix_arrow_stream(struct ArrowArrayStream *stream, l0bnb_matrix **out, l0bnb_error *error);

/* `base` with all its squares and pairwise products, never stored: a, b, a*a, a*b, b*b. It shares
 * the buffers of `base`, which may be freed first. */
int l0bnb_matrix_interactions(const l0bnb_matrix *base, l0bnb_matrix **out, l0bnb_error *error);

/* Names the columns, for later solves and interactions. Arrow columns come named. */
int l0bnb_matrix_set_names(l0bnb_matrix *matrix, const char *const *names, int64_t count, l0bnb_error *error);
int l0bnb_matrix_shape(const l0bnb_matrix *matrix, int64_t *n, int64_t *p, l0bnb_error *error);
/* Writes a column's name, cut to fit `capacity` bytes with its NUL, and its whole length without. */
int l0bnb_matrix_name(const l0bnb_matrix *matrix, int64_t column, char *name, int64_t capacity, int64_t *length,
                      l0bnb_error *error);
/* Finds the one column of that name. Unnamed columns are "x0", "x1" and so on, products "a*b". */
int l0bnb_matrix_find(const l0bnb_matrix *matrix, const char *name, int64_t *column, l0bnb_error *error);
int l0bnb_matrix_free(l0bnb_matrix *matrix, l0bnb_error *error);

/* Writes intercept + X[, support] coef to the n elements of `out`. `support` and `coef` have `count`
 * elements. A NaN or an Arrow null in those columns gives a NaN in its row. No other column is read. */
int l0bnb_predict(const l0bnb_matrix *matrix, const int64_t *support, const double *coef, int64_t count,
                  double intercept, double *out, int64_t n, l0bnb_error *error);
/* Replaces n linear predictors, such as those above plus any offset, by the means of a "family". */
int l0bnb_means(const char *family, double *values, int64_t n, l0bnb_error *error);

/* ---- Options ----
 *
 * Set by name, from any setter whose values fit. A scalar is a list of one, a switch is 0 or 1, and
 * a count may be a whole or infinite double. Setting an option again replaces it. A setter checks
 * the name, type and count, and the solve checks the values. A solve takes the options as they are
 * at its start.
 *
 *   Name                Default      Meaning
 *   lambda_0            none         the price of a nonzero; a list for a grid
 *   lambda_2            0.01         the ridge penalty; a list for a grid
 *   k                   none         the most nonzeros; a list for a grid
 *   criterion           none         "aic", "bic", "ebic" or the price of a coefficient, in place of
 *                                    lambda_0; lambda_2 is then 0, and k caps the size
 *   n_best              none         how many models a grid gives for each point, best first
 *   column_groups       none         p labels, as whole numbers or texts; a group enters whole, counts
 *                                    once toward k, and pays lambda_0 once
 *   hierarchy           0            whether a column may enter only with its parents
 *   parents             none         columns in pairs: one, and a parent of it; interactions know theirs
 *   penalty_factor      none         p multiples of lambda_0, or of a criterion's price
 *   grid                "lambda_0"   what a grid tries given neither lambda_0 nor k, or "cv" or "ebic"
 *   max_nonzeros        10           the largest size of such a grid
 *   big_m               infinity     bounds the size of each standardised coefficient
 *   family              "gaussian"   or "binomial", for a y of two whole values of which the greater is
 *                                    the event, or "poisson", for a y of zero or more
 *   offset              none         n values that are added to the linear predictor
 *   intercept           1            centres X and y
 *   normalize           1            scales y and each column to unit norm
 *   include, exclude    none         columns, as indices or names; included ones pay no lambda_0
 *   lower, upper        none         bounds that allow zero: one for all coefficients, or p
 *   sample_weight       none         n weights
 *   weights_are_counts  1            whether whole weights count as copies of rows in the criteria
 *   warm_start          none         p coefficients
 *   gap_tol             1e-4         the relative gap that counts as proof
 *   time_limit          none         seconds for each point of a grid
 *   node_limit          none         nodes for each point of a grid
 *   may_give_up         0            whether to skip costly nodes where node_limit is too few for a proof
 *   memory_limit        automatic    bytes, beside the caller's data
 *   checkpoint          none         a file that keeps the search, and from which the same call goes on;
 *                                    nodes and seconds count all runs, and the limits count this one
 *   threads             all cores
 *   branching           "curvature"  or "most_fractional" or "strong"
 *   order               "best_first" or "breadth_first", after `depth_first_levels` (0) levels
 *   m_multiplier        1.2          L0BNB_TOOLKIT_PATH only: big_m over the last largest coefficient
 *   grid_warm_start     none         L0BNB_TOOLKIT_PATH only: columns that set the first big_m
 *   count_from          0            or 1: the first row and column in the solve's messages and made-up
 *                                    names, in options that list columns, and in its results' support
 *
 * With neither time_limit nor node_limit, a search that has no hope of a proof ends by itself, with the
 * status "node_limit" and a note. Set either to infinity to let it go on.
 *
 * The penalties, big_m, the objective and its bound belong to the centred and scaled problem.
 * Coefficients, their bounds and the intercept are in the caller's units.
 *
 * For "binomial" and "poisson", the intercept is free and y is left as it is. normalize then divides the
 * deviance by the empty model's, D, and a standardised coefficient is b |x| sqrt(v / D), where v is the
 * mean variance in the empty model. So one lambda means the same in each family.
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
/* What to do in place of an argument of leaps, glmnet or another package, such as "use include" for
 * "force.in". It is in static storage, or NULL for any other name. */
const char *l0bnb_option_advice(const char *name);

/* ---- Solving ----
 *
 * `y` has n elements. NULL options are the defaults. One matrix and one set of options may serve any
 * number of solves at once.
 */

/* Needs lambda_0 or criterion, k, or both, and blocks until it ends. */
int l0bnb_solve(const l0bnb_matrix *matrix, const double *y, int64_t n, const l0bnb_options *options,
                l0bnb_result **out, l0bnb_error *error);
/* Solves every combination: lambda_2 varies slowest, then k, then lambda_0. Given neither lambda_0
 * nor k nor criterion, it follows the option "grid". It blocks until it ends.
 *
 *   "lambda_0"  picks lambda_0 values, and gives each distinct model once
 *   "cv"        every k from the number of included columns to max_nonzeros, by default 20
 *   "ebic"      the same, by default to no more than n / (1 + log p), beyond which noise is fitted
 *
 * With penalty_factor, "ebic" is "lambda_0", and "cv" is 25 fixed lambda_0 values with max_nonzeros as k.
 */
int l0bnb_gridsolve(const l0bnb_matrix *matrix, const double *y, int64_t n, const l0bnb_options *options,
                    l0bnb_path **out, l0bnb_error *error);

/* A job solves in the background, so that its caller can show progress and stop it. The third task
 * follows the grid of fit_path in the L0BnB toolkit. */
enum { L0BNB_SOLVE = 0, L0BNB_GRIDSOLVE = 1, L0BNB_TOOLKIT_PATH = 2 };

typedef struct l0bnb_progress {
  int64_t done;   /* 1 once the job has ended */
  int64_t point;  /* the point of the grid being solved */
  int64_t points; /* their number, or -1 while that is not known */
  int64_t nodes;
  double seconds;                     /* since the job started */
  double objective, lower_bound, gap; /* NaN until there is a model */
} l0bnb_progress;

/* Returns at once, having copied `y` and the options. Most errors come later, from l0bnb_job_path. */
int l0bnb_job_start(int32_t task, const l0bnb_matrix *matrix, const double *y, int64_t n,
                    const l0bnb_options *options, l0bnb_job **out, l0bnb_error *error);
/* Returns when the job ends or `seconds` have passed, from 0 to infinity. `progress` may be NULL. */
int l0bnb_job_wait(l0bnb_job *job, double seconds, l0bnb_progress *progress, l0bnb_error *error);
/* A rough estimate for the point being solved: NaN while there is none, and 0 once the job has ended. */
int l0bnb_job_seconds_left(l0bnb_job *job, double *seconds, l0bnb_error *error);
/* Asks the job to end soon, with the status "interrupted". A grid keeps its points so far. It does
 * nothing to a job that has ended. */
int l0bnb_job_interrupt(l0bnb_job *job, l0bnb_error *error);
/* Waits for the end, then gives the job's results (one for L0BNB_SOLVE) or its error. Each call
 * gives a new handle, which outlives the job. */
int l0bnb_job_path(l0bnb_job *job, l0bnb_path **out, l0bnb_error *error);
/* Interrupts the job and waits for it. Nothing of it runs or reads the matrix afterwards. */
int l0bnb_job_free(l0bnb_job *job, l0bnb_error *error);

/* ---- Results ----
 *
 * A result never changes, owns its data, and outlives the matrix, job and path that it came from.
 *
 *   doubles  coef (one for each of support), intercept
 *            objective, lower_bound (no model has a lower objective), gap (their relative difference)
 *            distance (of objective from that of rank 1), akaike_weight (its share of the list's, or NaN)
 *            lambda_0, lambda_2, big_m, seconds
 *            deviance, rss (the same, but NaN unless "gaussian"), r2 (all of these coefficients)
 *            null_deviance (of the empty model, of which r2 is the share explained)
 *            aic, bic, ebic, cp, adj_r2 (of the unshrunken fit on these columns), observations (their n)
 *            history (rows of seconds, nodes, objective, lower_bound)
 *   ints     support (the columns with nonzero coefficients, rising), columns (p), k (-1 for none)
 *            nodes, depth, at_bound (1 if a coefficient sits on big_m), size (as k counts)
 *            rank (from 1, among the n_best), selected_groups (their labels; texts count from 0)
 *            separated (1 if the columns separate some rows from the others, so that no
 *                       coefficients are best; see the note)
 *   strings  status ("optimal", "time_limit", "node_limit", "interrupted", "memory_limit", or
 *                    "precision_limit": the search ended, but rounding leaves a gap above gap_tol)
 *            note (advice or a caveat about the proof, else empty)
 *            selected (the name of each of support), selected_groups, criterion (or empty), family
 *            gap_warning (what to tell a user who is handed this model unproved, else empty)
 *            checkpoint_warning (what to tell one whose checkpoint could not be written, else empty)
 *            edge_warning (what to tell one whose choice of size falls on it, if it lies at the edge
 *                          of its grid, else empty)
 *
 * With criterion, n_best, column_groups, hierarchy or penalty_factor, support has every usable column
 * of the chosen groups, even where its coefficient is zero. With criterion, objective and lower_bound are
 * in its units, and gap and gap_tol are plain differences. The n_best share one status, and the
 * lower_bound of each is on the objective of its rank.
 *
 * Take s coefficients, of which a group has as many as its rank,
 * i = 1 with an intercept and 0 without, d = s + i, and RSS from the fit on those
 * columns with no lambda_2 or big_m. n is the sum of the weights if they are whole and count as
 * copies, and otherwise the number of rows with a weight above zero.
 *
 *   aic = n log(RSS / n) + 2 d       bic = n log(RSS / n) + d log n      ebic = bic + 2 log (p choose s)
 *   cp = RSS / variance - n + 2 d    adj_r2 = 1 - (RSS / TSS) (n - i) / (n - d)
 *
 * The variance is that of the least-squares fit on all columns that are not excluded. cp is NaN where
 * that fit leaves no residual, and may be with over 160 columns unless lambda_2 is 0. adj_r2 is NaN
 * where n <= d. For "binomial" and "poisson", the deviance takes the place of n log(RSS / n), and cp and
 * adj_r2 are NaN.
 *
 * A getter writes up to `capacity` values, and the number that there are to `count`. The result owns
 * its strings, which stay valid until it is freed.
 */
int l0bnb_result_doubles(const l0bnb_result *result, const char *name, double *values, int64_t capacity,
                         int64_t *count, l0bnb_error *error);
int l0bnb_result_ints(const l0bnb_result *result, const char *name, int64_t *values, int64_t capacity,
                      int64_t *count, l0bnb_error *error);
int l0bnb_result_strings(const l0bnb_result *result, const char *name, const char **values, int64_t capacity,
                         int64_t *count, l0bnb_error *error);
int l0bnb_result_free(l0bnb_result *result, l0bnb_error *error);

int l0bnb_path_length(const l0bnb_path *path, int64_t *length, l0bnb_error *error);
/* Each call gives a new handle, which the caller frees. */
int l0bnb_path_result(const l0bnb_path *path, int64_t index, l0bnb_result **out, l0bnb_error *error);
/* The model of the included columns alone, which a choice by a criterion should weigh beside the
 * path's own. `*out` is NULL if the path has it already, is not a grid's of several points, is for
 * the grid "cv", or was interrupted. */
int l0bnb_path_empty_model(const l0bnb_path *path, l0bnb_result **out, l0bnb_error *error);
int l0bnb_path_free(l0bnb_path *path, l0bnb_error *error);

/* ---- Cross-validation ----
 *
 * The caller fits the folds, giving held-out rows a sample_weight of zero, with "cv" as the option
 * "grid". The chosen candidate is at the edge of what was tried if a fold gives it an "edge_warning".
 */

/* Reads a default, as a result's getter does: "lambda_2" (the values to try), "max_nonzeros" (the
 * largest size to try), "node_limit" and "gap_tol" (for each fit to a fold), or "final_node_limit"
 * (for the chosen model). */
int l0bnb_cv_default(const char *name, double *values, int64_t capacity, int64_t *count, l0bnb_error *error);

/* The weighted mean loss of n linear predictors, by the measure "deviance", "mse" or "mae", or for
 * "binomial" also "class" (the error rate) or "auc" (one less the AUC). A binomial y is 0 or 1 here.
 * `weights` may be NULL. */
int l0bnb_cv_loss(const char *family, const char *measure, const double *y, const double *link,
                  const double *weights, int64_t n, double *loss, l0bnb_error *error);

/* `losses` holds a row of `candidates` mean held-out losses for each fold, and `fold_weights` each
 * fold's held-out weight. Writes each candidate's mean and standard error (0 for one fold), the
 * candidate of least mean, and the one of least `complexity` within one standard error of it. Each
 * of the two measures breaks the other's ties. A candidate with a NaN loss is never chosen. */
int l0bnb_cv_choose(const double *losses, const double *fold_weights, int64_t folds, const double *complexity,
                    int64_t candidates, double *mean, double *standard_error, int64_t *best, int64_t *one_se,
                    l0bnb_error *error);

/* ---- Clusters ----
 *
 * These two calls, and the options "cluster" and "summary", are what Python's l0bnb.dask is built on. Parcels and
 * summaries are opaque, and good only between copies of one release.
 */

/* A job with the option "cluster" set to "lead" lends parts of a long search in parcels. One with "help", the same
 * data and the same problem answers each parcel until it is freed. The leader must get back every parcel, answered
 * or as it was. One that comes twice does no harm.
 *
 * The call hands the job the parcel `in`, unless `in_size` is 0, and tells a leader how many can be worked on at
 * once. It then waits up to `seconds`, or 20 ms, for one from the job. `size` is that parcel's, 0 for none, or -1
 * while a leader has no use for helpers. A parcel beyond `capacity` stays for the next call. A helper that has
 * failed gives its error. */
int l0bnb_job_exchange(l0bnb_job *job, int64_t helpers, const void *in, int64_t in_size, double seconds, void *out,
                       int64_t capacity, int64_t *size, l0bnb_error *error);

/* Reduces rows, with their "sample_weight" and "offset", to what squared error depends on. With "checkpoint" set
 * to any name, that has their digest too. Given no `y`, it merges the summaries that stand in the order of their
 * rows in the option "summary". Given neither, it checks that "checkpoint" can be used. It writes as a result's
 * getter does, but does no work unless all fits.
 *
 * A solve with the option "summary" is that of all those rows. It takes only the columns and their names from its
 * matrix, and nothing from its `y`. */
int l0bnb_summarise(const l0bnb_matrix *matrix, const double *y, int64_t n, const l0bnb_options *options,
                    double *values, int64_t capacity, int64_t *count, l0bnb_error *error);

#ifdef __cplusplus
}
#endif

#endif
