/* Takes an Arrow stream that arrow or nanoarrow has exported, and makes the library's matrix of it. */
#include "wrapper.h"

static void release_stream(SEXP pointer) {
  struct ArrowArrayStream *stream = R_ExternalPtrAddr(pointer);
  if (stream == NULL) return;
  if (stream->release != NULL) stream->release(stream);
  R_Free(stream);
  R_ClearExternalPtr(pointer);
}

/* An empty stream to export into. */
SEXP stream_new(void) {
  SEXP pointer = PROTECT(R_MakeExternalPtr(NULL, R_NilValue, R_NilValue));
  R_RegisterCFinalizer(pointer, release_stream);
  R_SetExternalPtrAddr(pointer, R_Calloc(1, struct ArrowArrayStream));
  UNPROTECT(1);
  return pointer;
}

static SEXP column_name(const l0bnb_matrix *matrix, int64_t column) {
  int64_t length;
  CHECKED(l0bnb_matrix_name, matrix, column, NULL, 0, &length);
  char *name = R_alloc(length + 1, 1);
  CHECKED(l0bnb_matrix_name, matrix, column, name, length + 1, NULL);
  return Rf_mkCharCE(name, CE_UTF8);
}

/* Leaves the matrix in the scope, and returns its number of rows and the names of its columns. */
SEXP stream_import(SEXP pointer, SEXP stream) {
  scope *handles = scope_of(pointer);
  int64_t n, p;
  CHECKED(l0bnb_matrix_arrow_stream, R_ExternalPtrAddr(stream), &handles->base);
  CHECKED(l0bnb_matrix_shape, handles->base, &n, &p);
  const char *fields[] = {"rows", "names", ""};
  SEXP layout = PROTECT(Rf_mkNamed(VECSXP, fields));
  SET_VECTOR_ELT(layout, 0, Rf_ScalarInteger((int)n));
  SEXP names = SET_VECTOR_ELT(layout, 1, Rf_allocVector(STRSXP, p));
  for (int64_t j = 0; j < p; j++) SET_STRING_ELT(names, j, column_name(handles->base, j));
  UNPROTECT(1);
  return layout;
}
