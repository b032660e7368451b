/* What it takes to run Go safely in someone else's process. */
#ifndef L0BNB_HOST_H
#define L0BNB_HOST_H

#include <signal.h>
#include <stdbool.h>

#include "report.h"

/* Finds the copy of the library whose Go runtime works in this process, loading one if need be.
 * `shift` is the distance from a function here to the same function there. */
int find_runtime(uintptr_t *shift, l0bnb_error *error);
/* True in a forked child until it has loaded its copy: no handle can be live there. */
bool lacks_runtime(void);

/* Bracket every call into Go. */
void block_host_signals(uintptr_t shift, sigset_t *saved);
void restore_host_signals(const sigset_t *saved);

#endif
