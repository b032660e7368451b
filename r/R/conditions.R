# Errors and warnings, and the checks of arguments that the library never sees.

raise <- function(message, class) {
  stop(errorCondition(message, class = c(class, "l0bnb_error")))
}

stop_input <- function(format, ...) {
  raise(sprintf(format, ...), "l0bnb_input_error")
}

warn <- function(kind, format, ...) {
  warning(warningCondition(sprintf(format, ...), class = c(sprintf("l0bnb_%s_warning", kind), "l0bnb_warning")))
}

# Called from C with one of the header's error codes.
stop_library <- function(code, message) {
  class <- switch(as.character(code), "1" = "l0bnb_input_error", "3" = "l0bnb_memory_error", "l0bnb_internal_error")
  raise(gsub("(^| )sample_weight\\b", "\\1weights", message), class)
}

quoted <- function(text) {
  encodeString(text, quote = "\"")
}

listed <- function(values, most = 12) {
  toString(c(values[seq_len(min(most, length(values)))], if (length(values) > most) "..."))
}

# The library reads an empty list as none given, and would quietly solve another problem.
check_not_empty <- function(...) {
  empty <- Filter(function(values) !is.null(values) && length(values) == 0, list(...))
  if (length(empty) > 0) stop_input("%s is empty: give at least one value, or NULL", names(empty)[1])
}

check_flag <- function(value, name) {
  if (!isTRUE(value) && !isFALSE(value)) stop_input("%s must be TRUE or FALSE", name)
}

file_name <- function(value, name) {
  if (is.null(value)) {
    return(NULL)
  }
  if (!is.character(value) || length(value) != 1 || is.na(value)) stop_input("%s must be the name of one file", name)
  path.expand(as.vector(value))
}

is_number <- function(value) {
  is.numeric(value) && length(value) == 1 && !is.na(value)
}

check_whole <- function(value, name, least, most = .Machine$integer.max) {
  if (!is_number(value) || value != round(value) || value < least || value > most) {
    stop_input("%s must be a whole number from %.0f to %.0f", name, least, most)
  }
}

check_choice <- function(value, name, choices) {
  if (!is.character(value) || length(value) != 1 || !value %in% choices) {
    stop_input("%s must be one of %s", name, listed(quoted(choices)))
  }
}
