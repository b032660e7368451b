#ifndef L0BNB_R_WRAPPER_H
#define L0BNB_R_WRAPPER_H

#define R_NO_REMAP
#include <R.h>
#include <Rinternals.h>

#include "l0bnb.h"

/* Every handle of one call. R may jump out of any allocation, so handles are written straight into
 * a scope, which the R side closes on exit. */
typedef struct scope {
  l0bnb_matrix *base, *products;
  int borrows_base; /* from the scope of an Arrow table, which frees it */
  l0bnb_options *options;
  l0bnb_job *job;
  l0bnb_path *path;
  l0bnb_result *result;
} scope;

/* Makes a library call, with `error` for its last argument, and raises any failure in R. */
#define CHECKED(function, ...)                                            \
  do {                                                                    \
    l0bnb_error error;                                                    \
    if (function(__VA_ARGS__, &error) != L0BNB_OK) raise_failure(&error); \
  } while (0)

void raise_failure(const l0bnb_error *error);
scope *scope_of(SEXP pointer);
const char **utf8_strings(SEXP strings);

/* The scope's matrix: the pairwise products where they were asked for. */
const l0bnb_matrix *scope_matrix(const scope *handles);
void import_frame(SEXP pointer, SEXP columns, int64_t n, l0bnb_matrix **out);

/* Keeps `value` alive until the scope closes. */
void scope_hold(SEXP pointer, SEXP value);
/* The doubles, integers or logicals of a vector, at an address that holds until the scope closes. */
const void *lasting_values(SEXP pointer, SEXP vector);

SEXP scope_new(void);
SEXP scope_close(SEXP pointer);
SEXP matrix_open(SEXP pointer, SEXP x, SEXP shape, SEXP names, SEXP interactions);
SEXP matrix_predict(SEXP pointer, SEXP support, SEXP coef, SEXP intercept);
SEXP stream_new(void);
SEXP stream_import(SEXP pointer, SEXP stream);
SEXP option_advice(SEXP name);
SEXP job_start(SEXP pointer, SEXP task, SEXP y, SEXP options);
SEXP job_wait(SEXP pointer, SEXP seconds);
SEXP job_interrupt(SEXP pointer);
SEXP job_models(SEXP pointer);
SEXP cv_default(SEXP name);
SEXP cv_choose(SEXP losses, SEXP fold_weights, SEXP complexity);
SEXP family_means(SEXP family, SEXP links);
SEXP family_loss(SEXP family, SEXP measure, SEXP y, SEXP links, SEXP weights);
SEXP numpy_normals(SEXP seed, SEXP shapes);

#endif
