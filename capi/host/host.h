/* What it takes to run Go safely in someone else's process. Each system implements all of this. */
#ifndef L0BNB_HOST_H
#define L0BNB_HOST_H

#include <stdbool.h>

#include "../report.h"

/* Finds the copy of the library whose Go runtime works in this process, starting one if need be.
 * `shift` is the distance from a function here to the same function there. */
int find_runtime(uintptr_t *shift, l0bnb_error *error);
#define SHIFTED(function, shift) ((__typeof__(&function))((uintptr_t)function + (shift)))
/* True until this process has started a runtime: no handle can be live in it. */
bool lacks_runtime(void);

/* Refuses new work where a limit of the process leaves the runtime no room to grow. */
int check_room_to_work(l0bnb_error *error);

/* What a thread had before it entered Go. */
#ifdef _WIN32
typedef char host_state;
#else
#include <signal.h>
typedef struct {
  sigset_t mask;
  bool was_in_go; /* Arrow's release callbacks may call the library again */
} host_state;
#endif

/* These bracket every call into Go, and are shifted as it is. */
void enter_go(host_state *saved);
void leave_go(const host_state *saved);

/* Seconds on a clock that is never set back. */
double steady_seconds(void);

#endif
