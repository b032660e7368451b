/* Removes the file LIBRARY, as an upgrade does to a running session, then uses it after a fork. */
#include <l0bnb.h>
#include <sys/wait.h>
#include <unistd.h>

int main(void) {
  if (unlink(LIBRARY) != 0) return 1;
  if (fork() == 0) {
    l0bnb_options *options;
    alarm(60);
    _exit(l0bnb_options_new(&options, NULL));
  }
  int status = -1;
  wait(&status);
  return status != 0;
}
