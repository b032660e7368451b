/* A fork keeps only the calling thread, so the child's Go runtime would wait for ever on threads
 * that are gone. The child leaves that runtime alone and loads a second copy of this library. The
 * loader shares a file that it has loaded before, so the copy is made in an anonymous file. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>

#include "unix.h"

const bool may_start_after_fork = true;

/* The descriptor survives an upgrade that replaces the file, the path a host that closes all
 * descriptors. */
static struct {
  int descriptor;
  char *path;
  struct stat identity;
} library = {.descriptor = -1};

__attribute__((constructor)) static void remember_library(void) {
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

static const char *open_copy(int descriptor, uintptr_t *shift) {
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
    *shift = (uintptr_t)dlsym(copy, "l0bnb_version") - (uintptr_t)l0bnb_version;
    return NULL;
  }
}

int load_copy(uintptr_t *shift, l0bnb_error *error) {
  int descriptor = memfd_create("libl0bnb", MFD_CLOEXEC);
  const char *failure = descriptor < 0 ? strerror(errno) : copy_library(descriptor);
  if (!failure) failure = open_copy(descriptor, shift);
  if (descriptor >= 0) close(descriptor);
  if (!failure) return L0BNB_OK;
  return reportf(error, L0BNB_INTERNAL, "l0bnb could not load itself anew after a fork (%s): start the process without fork",
                 failure);
}
