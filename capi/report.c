#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "report.h"

int report(l0bnb_error *error, int code, const char *message) {
  if (!error) return code;
  size_t length = strnlen(message, sizeof error->message - 1);
  /* A long message is cut between UTF-8 characters. */
  while (length > 0 && (message[length] & 0xC0) == 0x80) length--;
  memcpy(error->message, message, length);
  error->message[length] = '\0';
  return error->code = code;
}

int reportf(l0bnb_error *error, int code, const char *format, ...) {
  char message[sizeof error->message + 1];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  return report(error, code, message);
}
