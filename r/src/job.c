/* Starts, watches and stops a solve. */
#include "wrapper.h"

static void set_option(l0bnb_options *options, const char *name, SEXP values) {
  if (TYPEOF(values) == STRSXP) {
    CHECKED(l0bnb_options_set_strings, options, name, utf8_strings(values), XLENGTH(values));
  } else {
    CHECKED(l0bnb_options_set_doubles, options, name, REAL_RO(values), XLENGTH(values));
  }
}

SEXP option_advice(SEXP name) {
  const char *advice = l0bnb_option_advice(Rf_translateCharUTF8(STRING_ELT(name, 0)));
  return advice == NULL ? R_NilValue : Rf_mkString(advice);
}

SEXP job_start(SEXP pointer, SEXP task, SEXP y, SEXP options) {
  scope *handles = scope_of(pointer);
  CHECKED(l0bnb_options_new, &handles->options);
  CHECKED(l0bnb_options_set_double, handles->options, "count_from", 1);
  const char **names = utf8_strings(Rf_getAttrib(options, R_NamesSymbol));
  for (R_xlen_t i = 0; i < XLENGTH(options); i++) set_option(handles->options, names[i], VECTOR_ELT(options, i));
  CHECKED(l0bnb_job_start, Rf_asInteger(task), scope_matrix(handles), REAL_RO(y), XLENGTH(y), handles->options,
          &handles->job);
  return R_NilValue;
}

SEXP job_wait(SEXP pointer, SEXP seconds) {
  l0bnb_progress now;
  CHECKED(l0bnb_job_wait, scope_of(pointer)->job, Rf_asReal(seconds), &now);
  double seconds_left;
  CHECKED(l0bnb_job_seconds_left, scope_of(pointer)->job, &seconds_left);
  R_CheckUserInterrupt();

  const char *names[] = {"done",        "point", "points",       "nodes", "seconds", "objective",
                         "lower_bound", "gap",   "seconds_left", ""};
  const double numbers[] = {(double)now.point + 1, now.points < 0 ? NA_REAL : (double)now.points,
                            (double)now.nodes,     now.seconds,
                            now.objective,         now.lower_bound,
                            now.gap,               seconds_left};
  SEXP state = PROTECT(Rf_mkNamed(VECSXP, names));
  SET_VECTOR_ELT(state, 0, Rf_ScalarLogical(now.done != 0));
  for (R_xlen_t i = 1; i < XLENGTH(state); i++) SET_VECTOR_ELT(state, i, Rf_ScalarReal(numbers[i - 1]));
  UNPROTECT(1);
  return state;
}

SEXP job_interrupt(SEXP pointer) {
  CHECKED(l0bnb_job_interrupt, scope_of(pointer)->job);
  return R_NilValue;
}
