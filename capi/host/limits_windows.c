/* The limits and settings of the process. Windows promises no more memory than it has, and a job may allow
 * less. Go ends a process that refuses it memory, so these ask first. */
#include "windows_parts.h"

/* What the runtime commits to start and what the least solve does, each with a margin. */
enum { START_MB = 96, WORK_MB = 32 };

static int check_megabytes(unsigned megabytes, l0bnb_error *error) {
  void *trial = VirtualAlloc(NULL, (SIZE_T)megabytes << 20, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
  if (!trial)
    return reportf(error, L0BNB_NO_MEMORY,
                   "l0bnb needs a further %u MB of memory, and Windows refuses it: close other programs, or raise the job's limit",
                   megabytes);
  VirtualFree(trial, 0, MEM_RELEASE);
  return L0BNB_OK;
}

int check_room_to_start(l0bnb_error *error) { return check_megabytes(START_MB, error); }

int check_room_to_work(l0bnb_error *error) { return check_megabytes(WORK_MB, error); }

process_settings read_process_settings(void) {
  process_settings settings = {.error_mode = GetErrorMode()};
  GetProcessPriorityBoost(GetCurrentProcess(), &settings.lacks_priority_boost);
  return settings;
}

void restore_process_settings(process_settings settings) {
  SetErrorMode(settings.error_mode);
  SetProcessPriorityBoost(GetCurrentProcess(), settings.lacks_priority_boost);
}
