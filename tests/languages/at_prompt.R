# Runs scripts as if they were typed at the prompt, where an error ends only its own line. A form feed precedes
# the output of each.
local({
  complain <- function(kind, condition) cat(kind, ": ", conditionMessage(condition), "\n", sep = "")
  show_warning <- function(warning) {
    complain("Warning", warning)
    invokeRestart("muffleWarning")
  }
  for (script in commandArgs(trailingOnly = TRUE)) {
    cat("\f\n")
    for (line in parse(script)) {
      tryCatch(
        withCallingHandlers(source(exprs = as.expression(line), print.eval = TRUE), warning = show_warning),
        error = function(error) complain("Error", error)
      )
    }
  }
})
