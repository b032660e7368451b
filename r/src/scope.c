/* The lifetime of the library's handles, and its errors. */
#include "wrapper.h"

void raise_failure(const l0bnb_error *error) {
  SEXP package = PROTECT(R_FindNamespace(PROTECT(Rf_mkString("l0bnb"))));
  SEXP code = PROTECT(Rf_ScalarInteger(error->code));
  SEXP message = PROTECT(Rf_ScalarString(Rf_mkCharCE(error->message, CE_UTF8)));
  Rf_eval(PROTECT(Rf_lang3(Rf_install("stop_library"), code, message)), package);
  UNPROTECT(5);
}

scope *scope_of(SEXP pointer) {
  scope *handles = R_ExternalPtrAddr(pointer);
  if (handles == NULL) Rf_error("this solve has already ended");
  return handles;
}

/* The job goes first: freeing it waits until nothing reads R's memory. */
static void release(SEXP pointer) {
  scope *handles = R_ExternalPtrAddr(pointer);
  if (handles == NULL) return;
  l0bnb_job_free(handles->job, NULL);
  l0bnb_result_free(handles->result, NULL);
  l0bnb_path_free(handles->path, NULL);
  l0bnb_options_free(handles->options, NULL);
  l0bnb_matrix_free(handles->products, NULL);
  if (!handles->borrows_base) l0bnb_matrix_free(handles->base, NULL);
  R_Free(handles);
  R_ClearExternalPtr(pointer);
  R_SetExternalPtrProtected(pointer, R_NilValue);
}

SEXP scope_new(void) {
  SEXP pointer = PROTECT(R_MakeExternalPtr(NULL, R_NilValue, R_NilValue));
  R_RegisterCFinalizerEx(pointer, release, TRUE);
  R_SetExternalPtrAddr(pointer, R_Calloc(1, scope));
  UNPROTECT(1);
  return pointer;
}

void scope_hold(SEXP pointer, SEXP value) {
  R_SetExternalPtrProtected(pointer, Rf_cons(value, R_ExternalPtrProtected(pointer)));
}

SEXP scope_close(SEXP pointer) {
  release(pointer);
  return R_NilValue;
}

/* R frees the array when the .Call returns. */
const char **utf8_strings(SEXP strings) {
  R_xlen_t count = XLENGTH(strings);
  const char **texts = (const char **)R_alloc(count, sizeof *texts);
  for (R_xlen_t i = 0; i < count; i++) texts[i] = Rf_translateCharUTF8(STRING_ELT(strings, i));
  return texts;
}
