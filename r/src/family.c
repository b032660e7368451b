/* The library's arithmetic for a family: its means, and the loss of predictions. */
#include "wrapper.h"

static const char *only_text(SEXP text) { return Rf_translateCharUTF8(STRING_ELT(text, 0)); }

SEXP family_means(SEXP family, SEXP links) {
  SEXP means = PROTECT(Rf_duplicate(links));
  CHECKED(l0bnb_means, only_text(family), REAL(means), XLENGTH(means));
  UNPROTECT(1);
  return means;
}

SEXP family_loss(SEXP family, SEXP measure, SEXP y, SEXP links, SEXP weights) {
  int64_t n = XLENGTH(y);
  if (XLENGTH(links) != n || XLENGTH(weights) != n) Rf_error("each row needs a response, a prediction and a weight");
  double loss;
  CHECKED(l0bnb_cv_loss, only_text(family), only_text(measure), REAL_RO(y), REAL_RO(links), REAL_RO(weights), n, &loss);
  return Rf_ScalarReal(loss);
}
