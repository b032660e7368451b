/* What the files for Windows share. */
#ifndef L0BNB_WINDOWS_PARTS_H
#define L0BNB_WINDOWS_PARTS_H

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include "host.h"

/* limits_windows.c */
int check_room_to_start(l0bnb_error *error);

/* As it starts, Go changes these for the whole process. */
typedef struct {
  UINT error_mode; /* whether a crash shows a dialog. Children inherit it */
  BOOL lacks_priority_boost;
} process_settings;

process_settings read_process_settings(void);
void restore_process_settings(process_settings settings);

#endif
