/* What the files for Linux and macOS share. */
#ifndef L0BNB_UNIX_H
#define L0BNB_UNIX_H

#include <pthread.h>
#include <sys/resource.h>

#include "host.h"

/* limits_unix.c */
enum { GO_THREAD_STACK = 2 << 20 };
int check_room_to_start(l0bnb_error *error);
/* How many more threads this process may have, up to `wanted`. */
int count_spare_threads(int wanted);
void remember_file_limit(void);
void restore_file_limit(void);

/* runtime_unix.c: takes the place of pthread_create for Go. */
int create_go_thread(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument);
/* Go calls this once its runtime is up. */
void announce_runtime(void);

/* signals_unix.c */
void list_host_signals(sigset_t *set);
bool is_in_go(void);
/* Handles the SIGURG that enter_go left pending, and is false for any other. */
bool finish_adoption(const siginfo_t *info, sigset_t *resumed);

/* handlers_unix.c: before and after Go installs its own as the library is loaded, and before the runtime starts. */
void remember_host_handlers(void);
void set_go_handlers_aside(void);
void share_handlers_with_go(void);

/* Each system has its own of the rest. */

/* intercept_*.c sends Go's pthread_create to create_go_thread, and calls remember_host_handlers in time.
 * This is the C library's pthread_create. */
int create_plain_thread(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument);
/* Names the few bytes that this thread is about to free, for a system where that is dear. */
void keep_allocated(void *argument);
/* Whether Go could have raised the limit on open files to this. */
bool is_file_limit_of_go(const struct rlimit *limit);

/* thread_*.c: what is known of the calling thread. A signal handler may use all but send_mark. */
enum { IS_IN_GO = 1, IS_ADOPTED = 2, AWAITS_MARK = 4 };
unsigned thread_flags(void);
void set_thread_flags(unsigned flags);
/* Sends this thread a SIGURG that take_mark tells from any other. */
void send_mark(void);
bool take_mark(const siginfo_t *info);

/* fork_*.c: whether a forked child may start a runtime that its parent has not. */
extern const bool may_start_after_fork;
/* Loads a copy of the library whose runtime has not started, or says why not. */
int load_copy(uintptr_t *shift, l0bnb_error *error);

#endif
