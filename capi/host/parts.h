/* What the files of this folder share. */
#ifndef L0BNB_PARTS_H
#define L0BNB_PARTS_H

#include <pthread.h>

#include "host.h"

/* The C library's own, for a thread that is not Go's. */
int __real_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument);

/* fork.c: loads a copy of the library whose runtime has not started. */
int load_copy(uintptr_t *shift, l0bnb_error *error);

/* limits.c */
enum { GO_THREAD_STACK = 2 << 20 };
int check_room_to_start(l0bnb_error *error);
/* How many more threads this process may have, up to `wanted`. */
int count_spare_threads(int wanted);
void remember_file_limit(void);
void restore_file_limit(void);

/* runtime.c: Go calls this once its runtime is up. */
void announce_runtime(void);

/* signals.c */
void list_host_signals(sigset_t *set);
bool is_in_go(void);
/* Handles the SIGURG that enter_go left pending, and is false for any other. */
bool finish_adoption(const siginfo_t *info, sigset_t *resumed);

/* handlers.c: the first as the library is loaded, and the second before the runtime starts. */
void set_go_handlers_aside(void);
void share_handlers_with_go(void);

#endif
