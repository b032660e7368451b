# One line of progress that rewrites itself, for work that lasts.

seconds_before_progress <- 1
seconds_between_updates <- 0.2

new_meter <- function(progress, by_criterion = FALSE) {
  if (is.null(progress)) progress <- interactive() || isatty(stderr())
  check_flag(progress, "progress")
  now <- function() proc.time()[["elapsed"]]
  started <- now()
  due <- started + seconds_before_progress
  width <- 0

  show <- function(state, stage = NULL) {
    if (!progress || now() < due) {
      return(invisible())
    }
    due <<- now() + seconds_between_updates
    line <- strtrim(progress_line(state, stage, now() - started, by_criterion), getOption("width") - 1)
    width <<- max(width, nchar(line))
    message("\r", formatC(line, width = -width), appendLF = FALSE)
  }
  clear <- function() {
    if (width > 0) message("\r", strrep(" ", width), "\r", appendLF = FALSE)
    width <<- 0
  }
  list(show = show, clear = clear)
}

progress_line <- function(state, stage, seconds, by_criterion = FALSE) {
  point <- paste0("model ", state$point, if (!is.na(state$points)) paste0("/", state$points))
  search <- if (!is.na(state$objective)) {
    values <- sprintf(if (by_criterion) "%.2f" else "%.5g", c(state$objective, state$lower_bound))
    gap <- format_gap(state$gap, by_criterion)
    sprintf("gap %s  best %s  bound %s  %.0f nodes", gap, values[1], values[2], state$nodes)
  }
  left <- if (is.finite(state$seconds_left)) paste("about", duration(state$seconds_left), "left")
  paste(c(sprintf("%.0fs", seconds), stage, point, left, search), collapse = "  ")
}

# In the largest unit of which there are two, since the estimate is rough.
duration <- function(seconds) {
  units <- c(s = 1, min = 60, h = 3600, days = 86400, years = 365 * 86400)
  unit <- units[max(1, which(seconds >= 2 * units))]
  paste(format(signif(max(1, round(seconds / unit)), 2)), names(unit))
}
