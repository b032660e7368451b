/* Registers the routines that R calls. */
#include "wrapper.h"

#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

#define ROUTINE(name, arguments) {#name, (DL_FUNC)(void (*)(void))name, arguments}

static const R_CallMethodDef routines[] = {
    ROUTINE(scope_new, 0),      ROUTINE(scope_close, 1),   ROUTINE(matrix_open, 5),
    ROUTINE(matrix_predict, 4), ROUTINE(job_start, 4),     ROUTINE(job_wait, 2),
    ROUTINE(job_interrupt, 1),  ROUTINE(job_models, 1),    ROUTINE(cv_default, 1),
    ROUTINE(cv_choose, 3),      ROUTINE(numpy_normals, 2), ROUTINE(stream_new, 0),
    ROUTINE(stream_import, 2),  ROUTINE(option_advice, 1), ROUTINE(family_means, 2),
    ROUTINE(family_loss, 5),    {NULL, NULL, 0},
};

attribute_visible void R_init_l0bnb(DllInfo *dll) {
  R_registerRoutines(dll, NULL, routines, NULL, NULL);
  R_useDynamicSymbols(dll, FALSE);
  R_forceSymbols(dll, TRUE);
}
