/* Go starts its runtime as the library is loaded, and ends the process if it cannot. So its first
 * thread is held back until the first call, which can look before it starts, and can fail.
 *
 * There is no fork here, and no signal runs on another thread's stack: Ctrl-C gets a thread of its own, on
 * which Go's handler passes it on to the host's. */
#include "windows_parts.h"

typedef __typeof__(&CreateThread) thread_creator;

static LPTHREAD_START_ROUTINE first_thread;
static SRWLOCK starting = SRWLOCK_INIT;
static HANDLE runtime_is_up;
static _Atomic bool has_runtime;

static thread_creator system_create_thread(void) {
  return (thread_creator)(void *)GetProcAddress(GetModuleHandleW(L"kernel32.dll"), "CreateThread");
}

/* Not every linker for Windows has --wrap. But each prefers a definition in the library to an import, so these
 * two take this library's calls of CreateThread, and nobody else's. */
HANDLE WINAPI create_go_thread(SECURITY_ATTRIBUTES *, SIZE_T, LPTHREAD_START_ROUTINE, void *, DWORD, DWORD *)
    __asm__("CreateThread");
thread_creator __imp_CreateThread = create_go_thread;

HANDLE WINAPI create_go_thread(SECURITY_ATTRIBUTES *security, SIZE_T stack, LPTHREAD_START_ROUTINE run, void *argument,
                               DWORD flags, DWORD *id) {
  if (!first_thread && !argument) { /* only the thread that starts a library has none */
    first_thread = run;
    return GetCurrentThread(); /* a handle that Go may close to no effect */
  }
  return system_create_thread()(security, stack, run, argument, flags, id);
}

void announce_runtime(void) { SetEvent(runtime_is_up); }

/* Go's threads never end, so their code has to stay. */
static void forbid_unloading(void) {
  HMODULE self;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, (void *)&first_thread, &self);
}

static int start_runtime(l0bnb_error *error) {
  if (check_room_to_start(error)) return L0BNB_NO_MEMORY;
  forbid_unloading();
  process_settings settings = read_process_settings();
  if (!runtime_is_up) runtime_is_up = CreateEventW(NULL, TRUE, FALSE, NULL);
  HANDLE thread = runtime_is_up ? system_create_thread()(NULL, 0, first_thread, NULL, 0, NULL) : NULL;
  if (!thread) return reportf(error, L0BNB_NO_MEMORY, "l0bnb could not start a thread: Windows error %lu", GetLastError());
  CloseHandle(thread);
  WaitForSingleObject(runtime_is_up, INFINITE);
  restore_process_settings(settings);
  has_runtime = true;
  return L0BNB_OK;
}

bool lacks_runtime(void) { return !has_runtime; }

int find_runtime(uintptr_t *shift, l0bnb_error *error) {
  int code = L0BNB_OK;
  if (lacks_runtime()) {
    AcquireSRWLockExclusive(&starting);
    if (lacks_runtime()) code = start_runtime(error);
    ReleaseSRWLockExclusive(&starting);
  }
  *shift = 0;
  return code;
}

void enter_go(host_state *saved) { (void)saved; }

void leave_go(const host_state *saved) { (void)saved; }

double steady_seconds(void) {
  LARGE_INTEGER ticks, per_second;
  QueryPerformanceCounter(&ticks);
  QueryPerformanceFrequency(&per_second);
  return (double)ticks.QuadPart / per_second.QuadPart;
}
