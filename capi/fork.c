/* A fork keeps only the calling thread, so the child's Go runtime would wait for ever on threads
 * that are gone. The child leaves that runtime alone and loads a second copy of this library. The
 * loader shares a file that it has loaded before, so the copy is made in an anonymous file. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>

#include "host.h"

static _Atomic pid_t runtime_process;
static uintptr_t runtime_shift;
static pthread_mutex_t loading = PTHREAD_MUTEX_INITIALIZER;

/* The descriptor survives an upgrade that replaces the file, the path a host that closes all
 * descriptors. */
static struct {
  int descriptor;
  char *path;
  struct stat identity;
} library = {.descriptor = -1};

/* Process ids are reused, and another thread may have held the lock. */
static void forget_runtime(void) {
  runtime_process = 0;
  pthread_mutex_init(&loading, NULL);
}

__attribute__((constructor)) static void remember_library(void) {
  runtime_process = getpid();
  pthread_atfork(NULL, NULL, forget_runtime);
  Dl_info self;
  if (!dladdr(&library, &self) || !(library.path = realpath(self.dli_fname, NULL))) return;
  library.descriptor = open(library.path, O_RDONLY | O_CLOEXEC);
  fstat(library.descriptor, &library.identity);
}

static bool is_library(int descriptor) {
  struct stat file;
  return fstat(descriptor, &file) == 0 && file.st_dev == library.identity.st_dev &&
         file.st_ino == library.identity.st_ino && file.st_size == library.identity.st_size;
}

/* These return NULL, or the cause of their failure. */

static const char *copy_from(int source, int target) {
  if (!is_library(source)) return "its file was removed or replaced";
  for (off_t done = 0; done < library.identity.st_size;) {
    ssize_t sent = sendfile(target, source, &done, library.identity.st_size - done);
    if (sent == 0) return "its file was cut short";
    if (sent < 0 && errno != EINTR) return strerror(errno);
  }
  return NULL;
}

static const char *copy_library(int target) {
  if (is_library(library.descriptor)) return copy_from(library.descriptor, target);
  int source = library.path ? open(library.path, O_RDONLY | O_CLOEXEC) : -1;
  const char *failure = copy_from(source, target);
  if (source >= 0) close(source);
  return failure;
}

static const char *start_copy(int descriptor) {
  /* The loader also shares by name, and an ancestor's copy may have had this descriptor. Leading
   * slashes make the name new. */
  enum { NAME_SIZE = 32 };
  for (int padding = 1;; padding++) {
    char path[NAME_SIZE + padding];
    memset(path, '/', padding);
    snprintf(path + padding, NAME_SIZE, "proc/self/fd/%d", descriptor);
    if (dlopen(path, RTLD_NOW | RTLD_NOLOAD)) continue;
    void *copy = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!copy) return dlerror();
    runtime_shift = (uintptr_t)dlsym(copy, "l0bnb_version") - (uintptr_t)l0bnb_version;
    runtime_process = getpid();
    return NULL;
  }
}

static const char *load_copy(void) {
  int descriptor = memfd_create("libl0bnb", MFD_CLOEXEC);
  if (descriptor < 0) return strerror(errno);
  const char *failure = copy_library(descriptor);
  if (!failure) failure = start_copy(descriptor);
  close(descriptor);
  return failure;
}

bool lacks_runtime(void) { return runtime_process != getpid(); }

int find_runtime(uintptr_t *shift, l0bnb_error *error) {
  if (lacks_runtime()) {
    pthread_mutex_lock(&loading);
    const char *failure = lacks_runtime() ? load_copy() : NULL;
    pthread_mutex_unlock(&loading);
    if (failure)
      return reportf(error, L0BNB_INTERNAL,
                     "l0bnb could not load itself anew after a fork (%s): start the process without fork", failure);
  }
  *shift = runtime_shift;
  return L0BNB_OK;
}
