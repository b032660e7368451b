#include "check.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

/* A hang ends in SIGALRM. */
enum { MOST_TESTS = 256, HANG_SECONDS = 120 };

__thread l0bnb_error last_error;

static struct {
  const char *name;
  void (*run)(void);
} tests[MOST_TESTS];
static int test_count;

void add_test(const char *name, void (*run)(void)) {
  CHECK(test_count < MOST_TESTS);
  tests[test_count].name = name;
  tests[test_count++].run = run;
}

void fail(const char *file, int line, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  printf("FAILED\n%s:%d: ", file, line);
  vprintf(format, arguments);
  va_end(arguments);
  puts("");
  _exit(1);
}

void check_near(const char *file, int line, const char *what, double actual, double expected, double tolerance) {
  if (!(fabs(actual - expected) <= tolerance * fmax(1, fabs(expected))))
    fail(file, line, "%s is %.17g, not %.17g", what, actual, expected);
}

void check_outcome(const char *file, int line, int code, int expected, const char *words) {
  const char *message = last_error.message;
  if (code != expected || last_error.code != code || !strstr(message, words) || (code == L0BNB_OK) != !*message)
    fail(file, line, "got code %d \"%s\", not code %d with \"%s\"", code, message, expected, words);
}

int in_child(void (*body)(void)) {
  pid_t child = fork();
  CHECK(child >= 0);
  if (child == 0) {
    alarm(HANG_SECONDS / 2);
    body();
    _exit(0);
  }
  int status;
  while (waitpid(child, &status, 0) < 0) CHECK(errno == EINTR);
  return status;
}

long process_status(const char *label) {
  FILE *file = fopen("/proc/self/status", "r");
  char line[256];
  long value = -1;
  while (file && fgets(line, sizeof line, file))
    if (strncmp(line, label, strlen(label)) == 0) value = atol(line + strlen(label));
  CHECK(value >= 0);
  fclose(file);
  return value;
}

static bool is_chosen(const char *name, char **words) {
  for (; *words; words++)
    if (**words == '-' ? strstr(name, *words + 1) != NULL : !strstr(name, *words)) return false;
  return true;
}

int main(int argc, char **argv) {
  setvbuf(stdout, NULL, _IONBF, 0);
  int ran = 0;
  for (int i = 0; i < test_count; i++) {
    if (argc > 1 && !is_chosen(tests[i].name, argv + 1)) continue;
    printf("%s ... ", tests[i].name);
    alarm(HANG_SECONDS);
    tests[i].run();
    puts("ok");
    ran++;
  }
  printf("%d tests passed\n", ran);
  return ran == 0;
}
