/* The public types, and how the C parts of the library report an error. */
#ifndef L0BNB_REPORT_H
#define L0BNB_REPORT_H

#pragma GCC visibility push(default)
#include "l0bnb.h"
#pragma GCC visibility pop

/* Fills `error` unless that is NULL, and returns `code`. */
int report(l0bnb_error *error, int code, const char *message);
int reportf(l0bnb_error *error, int code, const char *format, ...) __attribute__((format(printf, 3, 4)));

#endif
