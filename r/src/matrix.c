/* Hands R's matrices to the library where they lie. */
#include "wrapper.h"

static void import_sparse(SEXP pointer, SEXP x, int64_t n, int64_t p, l0bnb_matrix **out) {
  SEXP starts = R_do_slot(x, Rf_install("p"));
  SEXP rows = R_do_slot(x, Rf_install("i"));
  SEXP values = R_do_slot(x, Rf_install("x"));
  if (TYPEOF(starts) != INTSXP || TYPEOF(rows) != INTSXP || TYPEOF(values) != REALSXP || XLENGTH(starts) != p + 1 ||
      XLENGTH(rows) != XLENGTH(values)) {
    const l0bnb_error damaged = {L0BNB_BAD_INPUT, "x is not a valid dgCMatrix: the types or lengths of its slots disagree"};
    raise_failure(&damaged);
  }
  CHECKED(l0bnb_matrix_csc, lasting_values(pointer, starts), lasting_values(pointer, rows), L0BNB_INT32,
          lasting_values(pointer, values), L0BNB_FLOAT64, n, p, XLENGTH(values), out);
}

SEXP matrix_open(SEXP pointer, SEXP x, SEXP shape, SEXP names, SEXP interactions) {
  scope *handles = scope_of(pointer);
  int64_t n = INTEGER_ELT(shape, 0), p = INTEGER_ELT(shape, 1);
  if (TYPEOF(x) == EXTPTRSXP) {
    scope_hold(pointer, x);
    handles->borrows_base = 1;
    handles->base = scope_of(x)->base;
  } else if (TYPEOF(x) == VECSXP) {
    import_frame(pointer, x, n, &handles->base);
  } else if (TYPEOF(x) == REALSXP || TYPEOF(x) == INTSXP || TYPEOF(x) == LGLSXP) {
    int32_t type = TYPEOF(x) == REALSXP ? L0BNB_FLOAT64 : L0BNB_INT32;
    CHECKED(l0bnb_matrix_dense, lasting_values(pointer, x), type, n, p, 1, n, &handles->base);
  } else {
    import_sparse(pointer, x, n, p, &handles->base);
  }
  if (!Rf_isNull(names)) CHECKED(l0bnb_matrix_set_names, handles->base, utf8_strings(names), XLENGTH(names));
  if (Rf_asLogical(interactions)) CHECKED(l0bnb_matrix_interactions, handles->base, &handles->products);
  return R_NilValue;
}

const l0bnb_matrix *scope_matrix(const scope *handles) {
  return handles->products != NULL ? handles->products : handles->base;
}

SEXP matrix_predict(SEXP pointer, SEXP support, SEXP coef, SEXP intercept) {
  const l0bnb_matrix *matrix = scope_matrix(scope_of(pointer));
  int64_t n, p, count = XLENGTH(coef);
  CHECKED(l0bnb_matrix_shape, matrix, &n, &p);
  int64_t *columns = (int64_t *)R_alloc(count, sizeof *columns);
  if (XLENGTH(support) != count) Rf_error("a model needs one coefficient for each of its columns");
  for (int64_t i = 0; i < count; i++) columns[i] = (int64_t)INTEGER_ELT(support, i) - 1;
  SEXP fitted = PROTECT(Rf_allocVector(REALSXP, n));
  CHECKED(l0bnb_predict, matrix, columns, REAL_RO(coef), count, Rf_asReal(intercept), REAL(fitted), n);
  UNPROTECT(1);
  return fitted;
}
