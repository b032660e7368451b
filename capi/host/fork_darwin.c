/* A fork keeps only the calling thread, so the child's Go runtime would wait for ever on threads that are
 * gone. Nor can the child start another: on macOS that calls system libraries which abort after a fork. */
#include "unix.h"

const bool may_start_after_fork = false;

int load_copy(uintptr_t *shift, l0bnb_error *error) {
  (void)shift;
  return report(error, L0BNB_INTERNAL,
                "l0bnb cannot work in a forked process on macOS: start the workers without fork, as Python's \"spawn\" "
                "and R's parallel::makeCluster do");
}
