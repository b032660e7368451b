//go:build linux || darwin

/* The resource limits of the process. Go ends a process that refuses it memory, a thread or a file
 * descriptor, so these ask first. */
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "unix.h"

/* What the runtime takes to start, with a margin. It reserves 1.2 GB for its tables and first heap,
 * and malloc reserves 64 MB for each thread that uses it. Little of that is writable, and less is ever touched. */
enum { START_ADDRESS_MB = 1600, START_WRITABLE_MB = 96, START_THREADS = 10, START_DESCRIPTORS = 5 };
/* What the least solve takes, and the spare room that package memory keeps beside it. */
enum { WORK_ADDRESS_MB = 144, WORK_WRITABLE_MB = 32 };

static int check_megabytes(int resource, size_t megabytes, l0bnb_error *error) {
  struct rlimit limit;
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return L0BNB_OK;
  bool is_address = resource == RLIMIT_AS;
  void *trial = mmap(NULL, megabytes << 20, is_address ? PROT_NONE : PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (trial == MAP_FAILED)
    return reportf(error, L0BNB_NO_MEMORY,
                   "l0bnb needs a further %zu MB of %s, and this process is too near its limit of %llu MB: raise `ulimit -%c`",
                   megabytes, is_address ? "address space" : "data memory", (unsigned long long)limit.rlim_cur >> 20,
                   is_address ? 'v' : 'd');
  munmap(trial, megabytes << 20);
  return L0BNB_OK;
}

/* Holds `count` at once, and returns 0 or the error number. */
static int try_descriptors(int count) {
  if (count == 0) return 0;
  int descriptor = open("/", O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return errno == EMFILE || errno == ENFILE ? errno : 0;
  int code = try_descriptors(count - 1);
  close(descriptor);
  return code;
}

static void *wait_for_gate(void *gate) {
  pthread_mutex_lock(gate);
  pthread_mutex_unlock(gate);
  return NULL;
}

int count_spare_threads(int wanted) {
  pthread_t threads[wanted];
  pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, GO_THREAD_STACK);
  pthread_mutex_lock(&gate);
  int made = 0;
  while (made < wanted && create_plain_thread(threads + made, &attributes, wait_for_gate, &gate) == 0) made++;
  pthread_mutex_unlock(&gate);
  for (int i = 0; i < made; i++) pthread_join(threads[i], NULL);
  pthread_attr_destroy(&attributes);
  return made;
}

int check_room_to_start(l0bnb_error *error) {
  if (check_megabytes(RLIMIT_AS, START_ADDRESS_MB, error) || check_megabytes(RLIMIT_DATA, START_WRITABLE_MB, error))
    return L0BNB_NO_MEMORY;
  int code = try_descriptors(START_DESCRIPTORS);
  if (code)
    return reportf(error, L0BNB_NO_MEMORY, "l0bnb needs %d file descriptors to start (%s): close some, or raise `ulimit -n`",
                   START_DESCRIPTORS, strerror(code));
  if (count_spare_threads(START_THREADS) < START_THREADS)
    return reportf(error, L0BNB_NO_MEMORY, "l0bnb needs %d threads to start: raise `ulimit -u`, or the job's limit on tasks",
                   START_THREADS);
  return L0BNB_OK;
}

int check_room_to_work(l0bnb_error *error) {
  int code = check_megabytes(RLIMIT_AS, WORK_ADDRESS_MB, error);
  return code ? code : check_megabytes(RLIMIT_DATA, WORK_WRITABLE_MB, error);
}

/* As it starts, Go raises the limit on open files. The host may need it low for
 * select(), and its children inherit it. */
static struct rlimit host_file_limit;

void remember_file_limit(void) { getrlimit(RLIMIT_NOFILE, &host_file_limit); }

void restore_file_limit(void) {
  struct rlimit now;
  if (getrlimit(RLIMIT_NOFILE, &now) == 0 && now.rlim_max == host_file_limit.rlim_max && is_file_limit_of_go(&now))
    setrlimit(RLIMIT_NOFILE, &host_file_limit);
}
