/* A host that sets itself up before it loads the library, as Python and R do. The runner is not linked
 * to the library, so it is new in each child. */
#ifndef HOST_H
#define HOST_H

#include <sys/resource.h>

#include "../check.h"

/* A test with a process of its own. */
#define ISOLATED(name)                              \
  static void name##_body(void);                    \
  TEST(name) { CHECK(in_child(name##_body) == 0); } \
  static void name##_body(void)

void load(void);
/* Returns the error code of a search on all cores for two planted columns. */
int solve(void);

/* These read and write the soft limit. */
rlim_t limit_of(int resource);
void set_limit(int resource, rlim_t value);

#endif
