/* Copies a job's results into plain R lists. */
#include "wrapper.h"

static SEXP read_doubles(const l0bnb_result *result, const char *name) {
  int64_t count;
  CHECKED(l0bnb_result_doubles, result, name, NULL, 0, &count);
  SEXP values = PROTECT(Rf_allocVector(REALSXP, count));
  CHECKED(l0bnb_result_doubles, result, name, REAL(values), count, NULL);
  UNPROTECT(1);
  return values;
}

/* As doubles, since a count of nodes can pass R's largest integer. */
static SEXP read_ints(const l0bnb_result *result, const char *name) {
  int64_t count;
  CHECKED(l0bnb_result_ints, result, name, NULL, 0, &count);
  int64_t *ints = (int64_t *)R_alloc(count, sizeof *ints);
  CHECKED(l0bnb_result_ints, result, name, ints, count, NULL);
  SEXP values = Rf_allocVector(REALSXP, count);
  for (int64_t i = 0; i < count; i++) REAL(values)[i] = (double)ints[i];
  return values;
}

static SEXP read_strings(const l0bnb_result *result, const char *name) {
  int64_t count;
  CHECKED(l0bnb_result_strings, result, name, NULL, 0, &count);
  const char **texts = (const char **)R_alloc(count, sizeof *texts);
  CHECKED(l0bnb_result_strings, result, name, texts, count, NULL);
  SEXP values = PROTECT(Rf_allocVector(STRSXP, count));
  for (int64_t i = 0; i < count; i++) SET_STRING_ELT(values, i, Rf_mkCharCE(texts[i], CE_UTF8));
  UNPROTECT(1);
  return values;
}

static const struct field {
  const char *name;
  SEXP (*read)(const l0bnb_result *, const char *);
} fields[] = {
    {"support", read_ints},      {"selected", read_strings},  {"coef", read_doubles},
    {"intercept", read_doubles}, {"objective", read_doubles}, {"lower_bound", read_doubles},
    {"gap", read_doubles},       {"status", read_strings},    {"at_bound", read_ints},
    {"note", read_strings},      {"k", read_ints},            {"lambda_0", read_doubles},
    {"lambda_2", read_doubles},  {"big_m", read_doubles},     {"rss", read_doubles},
    {"r2", read_doubles},        {"aic", read_doubles},       {"bic", read_doubles},
    {"ebic", read_doubles},      {"nodes", read_ints},        {"depth", read_ints},
    {"seconds", read_doubles},   {"history", read_doubles},   {"cp", read_doubles},
    {"adj_r2", read_doubles},    {"edge_warning", read_strings}, {"gap_warning", read_strings},
    {"size", read_ints},         {"criterion", read_strings}, {"selected_groups", read_strings},
    {"rank", read_ints},         {"distance", read_doubles},  {"akaike_weight", read_doubles},
    {"family", read_strings},    {"deviance", read_doubles},  {"null_deviance", read_doubles},
    {"separated", read_ints},
};

static SEXP read_model(const l0bnb_result *result) {
  const int count = sizeof fields / sizeof *fields;
  SEXP model = PROTECT(Rf_allocVector(VECSXP, count));
  SEXP names = PROTECT(Rf_allocVector(STRSXP, count));
  for (int i = 0; i < count; i++) {
    SET_STRING_ELT(names, i, Rf_mkChar(fields[i].name));
    SET_VECTOR_ELT(model, i, fields[i].read(result, fields[i].name));
  }
  Rf_setAttrib(model, R_NamesSymbol, names);
  UNPROTECT(2);
  return model;
}

static SEXP take_model(scope *handles) {
  SEXP model = PROTECT(read_model(handles->result));
  CHECKED(l0bnb_result_free, handles->result);
  handles->result = NULL;
  UNPROTECT(1);
  return model;
}

SEXP job_models(SEXP pointer) {
  scope *handles = scope_of(pointer);
  int64_t count;
  CHECKED(l0bnb_job_path, handles->job, &handles->path);
  CHECKED(l0bnb_path_length, handles->path, &count);
  const char *names[] = {"models", "empty", "checkpoint_warning", ""};
  SEXP found = PROTECT(Rf_mkNamed(VECSXP, names));
  SEXP models = SET_VECTOR_ELT(found, 0, Rf_allocVector(VECSXP, count));
  for (int64_t i = 0; i < count; i++) {
    CHECKED(l0bnb_path_result, handles->path, i, &handles->result);
    if (i == 0) SET_VECTOR_ELT(found, 2, read_strings(handles->result, "checkpoint_warning"));
    SET_VECTOR_ELT(models, i, take_model(handles));
  }
  CHECKED(l0bnb_path_empty_model, handles->path, &handles->result);
  if (handles->result != NULL) SET_VECTOR_ELT(found, 1, take_model(handles));
  UNPROTECT(1);
  return found;
}
