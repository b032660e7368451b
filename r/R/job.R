# Runs a solve in the library's background job, so that R's own thread stays free for progress and Ctrl-C.

tasks <- c(solve = 0L, gridsolve = 1L, toolkit_path = 2L)
seconds_between_looks <- 0.05

# Returns finish(models). After Ctrl-C, that value travels with the interrupt instead. A saved BNBTree calls this
# by name, with its arguments in this order.
run_job <- function(task, design, y, options, finish, progress = NULL, callback = NULL) {
  if (!is.null(callback) && !is.function(callback)) stop_input("callback must be a function or NULL")
  y <- as_response(y, "y")
  options <- library_options(options)
  meter <- new_meter(progress, by_criterion = !is.null(options$criterion))
  on.exit(meter$clear())

  unwritten <- NULL
  solve <- function() {
    scope <- .Call(C_scope_new)
    on.exit(.Call(C_scope_close, scope))
    open_matrix(scope, design)
    .Call(C_job_start, scope, tasks[[task]], y, options)
    interrupted <- tryCatch(allowInterrupts(watch_job(scope, meter, callback)), interrupt = function(condition) TRUE)
    if (interrupted) .Call(C_job_interrupt, scope)
    models <- job_models(scope)
    unwritten <<- attr(models, "checkpoint_warning")
    attr(models, "checkpoint_warning") <- NULL
    if (interrupted) last_interrupt$fit <- if (length(models) > 0) finish(models)
    if (!interrupted) models
  }
  # Ctrl-C counts only while watching, so that a second one can neither leave the job running nor lose its work.
  models <- suspendInterrupts(solve())
  meter$clear()
  if (isTRUE(nzchar(unwritten))) warn("checkpoint", "%s", unwritten)
  if (is.null(models)) resume_interrupt(last_interrupt$fit)
  finish(models)
}

watch_job <- function(scope, meter, callback) {
  repeat {
    state <- .Call(C_job_wait, scope, seconds_between_looks)
    if (!is.null(callback) && isTRUE(callback(state))) .Call(C_job_interrupt, scope)
    if (state$done) {
      return(FALSE)
    }
    meter$show(state)
  }
}

# The library has the defaults and the checks: this only drops what is unset and settles the types.
library_options <- function(options) {
  options <- options[!vapply(options, is.null, NA)]
  for (name in names(options)) {
    value <- options[[name]]
    if (is_numbers(value)) {
      options[[name]] <- as.double(as_plain(value))
    } else if (!is.character(value) || anyNA(value)) {
      stop_input("%s cannot be %s", name, if (is.character(value)) "NA" else describe(value))
    }
  }
  options
}

job_models <- function(scope) {
  found <- .Call(C_job_models, scope)
  structure(
    lapply(found$models, as_model),
    empty = if (!is.null(found$empty)) as_model(found$empty), checkpoint_warning = found$checkpoint_warning
  )
}

as_model <- function(model) {
  model$support <- as.integer(model$support)
  model[c("size", "rank")] <- lapply(model[c("size", "rank")], as.integer)
  model$k <- if (model$k < 0) NA_real_ else model$k
  model[c("at_bound", "separated")] <- lapply(model[c("at_bound", "separated")], as.logical)
  texts <- c("note", "edge_warning", "gap_warning", "criterion")
  model[texts] <- lapply(model[texts], paste, collapse = "")
  model$history <- t(matrix(model$history, 4, dimnames = list(c("seconds", "nodes", "objective", "lower_bound"))))
  model
}

last_interrupt <- new.env(parent = emptyenv())

# Carries on as Ctrl-C would have: to the caller's handlers, else to the top level.
resume_interrupt <- function(fit) {
  last_interrupt$fit <- fit
  signalCondition(structure(
    list(message = "l0bnb was interrupted", call = NULL, fit = fit),
    class = c("l0bnb_interrupt", "interrupt", "condition")
  ))
  message("Interrupted.", if (!is.null(fit)) " interrupted_fit() returns the work so far.")
  invokeRestart("abort")
}

interrupted_fit <- function() {
  last_interrupt$fit
}
