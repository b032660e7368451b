/* A job reads R's vectors while R runs callbacks. An ALTREP vector may then move or free its values, as
 * arrow's do when they are saved, so only the memory of an ordinary vector is handed over. */
#include "wrapper.h"

#include <R_ext/Altrep.h>

enum { DEEPEST_WRAPPING = 8 };

/* The ordinary vector inside `vector` whose values lie at `values`, or NULL. A matrix wraps another after
 * `colnames<-`, and that must not cost a copy. */
static SEXP owner_of(const void *values, SEXP vector, int depth) {
  if (!Rf_isVectorAtomic(vector) || depth > DEEPEST_WRAPPING) return NULL;
  if (!ALTREP(vector)) return DATAPTR_OR_NULL(vector) == values ? vector : NULL;
  SEXP owner = owner_of(values, R_altrep_data1(vector), depth + 1);
  return owner != NULL ? owner : owner_of(values, R_altrep_data2(vector), depth + 1);
}

static SEXP ordinary_copy(SEXP vector) {
  R_xlen_t length = XLENGTH(vector);
  SEXP copy = PROTECT(Rf_allocVector(TYPEOF(vector), length));
  for (R_xlen_t done = 0, count; done < length; done += count) {
    if (TYPEOF(vector) == REALSXP) {
      count = REAL_GET_REGION(vector, done, length - done, REAL(copy) + done);
    } else if (TYPEOF(vector) == INTSXP) {
      count = INTEGER_GET_REGION(vector, done, length - done, INTEGER(copy) + done);
    } else {
      count = LOGICAL_GET_REGION(vector, done, length - done, LOGICAL(copy) + done);
    }
    if (count <= 0) Rf_error("a column of x gave fewer values than it has");
  }
  UNPROTECT(1);
  return copy;
}

const void *lasting_values(SEXP pointer, SEXP vector) {
  SEXP owner = owner_of(DATAPTR_OR_NULL(vector), vector, 0);
  owner = PROTECT(owner != NULL ? owner : ordinary_copy(vector));
  scope_hold(pointer, owner);
  UNPROTECT(1);
  return DATAPTR_OR_NULL(owner);
}
