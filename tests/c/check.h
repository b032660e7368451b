/* A small test runner. `test-c word` runs the tests whose names hold the word, `test-c -word` the others.
 * Several words must all hold. */
#ifndef CHECK_H
#define CHECK_H

#include <l0bnb.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define TEST(name)                                                                   \
  static void name(void);                                                            \
  __attribute__((constructor)) static void add_##name(void) { add_test(#name, name); } \
  static void name(void)

#define COUNT(array) ((int64_t)(sizeof(array) / sizeof *(array)))

#define CHECK(condition) ((condition) ? (void)0 : fail(__FILE__, __LINE__, "%s", #condition))
#define CHECK_NEAR(actual, expected, tolerance) check_near(__FILE__, __LINE__, #actual, actual, expected, tolerance)

/* These call a function of the library with `&last_error` after the given arguments. */
#define OK(function, ...) check_outcome(__FILE__, __LINE__, function(__VA_ARGS__, &last_error), L0BNB_OK, "")
#define FAILS(code, words, function, ...) \
  check_outcome(__FILE__, __LINE__, function(__VA_ARGS__, &last_error), code, words)
#define REFUSED(words, ...) FAILS(L0BNB_BAD_INPUT, words, __VA_ARGS__)

extern __thread l0bnb_error last_error;

void add_test(const char *name, void (*run)(void));
void fail(const char *file, int line, const char *format, ...) __attribute__((noreturn, format(printf, 3, 4)));
void check_near(const char *file, int line, const char *what, double actual, double expected, double tolerance);
void check_outcome(const char *file, int line, int code, int expected, const char *words);

/* Runs `body` in a forked child, and returns its status from waitpid. */
int in_child(void (*body)(void));
/* Reads a number such as "VmRSS:" (in kilobytes) or "Threads:" from /proc/self/status. */
long process_status(const char *label);

#endif
