/* The library's defaults and rules for cross-validation. */
#include "wrapper.h"

SEXP cv_default(SEXP name) {
  const char *text = CHAR(STRING_ELT(name, 0));
  int64_t count;
  CHECKED(l0bnb_cv_default, text, NULL, 0, &count);
  SEXP values = PROTECT(Rf_allocVector(REALSXP, count));
  CHECKED(l0bnb_cv_default, text, REAL(values), count, NULL);
  UNPROTECT(1);
  return values;
}

/* `losses` has a column for each fold, which is the row that the library wants. */
SEXP cv_choose(SEXP losses, SEXP fold_weights, SEXP complexity) {
  int64_t folds = XLENGTH(fold_weights), candidates = XLENGTH(complexity), best, one_se;
  if (XLENGTH(losses) != folds * candidates) Rf_error("each fold needs a loss for each candidate");
  const char *names[] = {"mean", "standard_error", "best", "one_se", ""};
  SEXP choice = PROTECT(Rf_mkNamed(VECSXP, names));
  SEXP mean = SET_VECTOR_ELT(choice, 0, Rf_allocVector(REALSXP, candidates));
  SEXP standard_error = SET_VECTOR_ELT(choice, 1, Rf_allocVector(REALSXP, candidates));
  CHECKED(l0bnb_cv_choose, REAL_RO(losses), REAL_RO(fold_weights), folds, REAL_RO(complexity), candidates,
          REAL(mean), REAL(standard_error), &best, &one_se);
  SET_VECTOR_ELT(choice, 2, Rf_ScalarInteger((int)best + 1));
  SET_VECTOR_ELT(choice, 3, Rf_ScalarInteger((int)one_se + 1));
  UNPROTECT(1);
  return choice;
}
