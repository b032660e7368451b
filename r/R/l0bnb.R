# The fitting function.

# The layout of a saved fit. A release that changes it raises this and converts older fits in check_format().
format_version <- 1L

l0bnb <- function(x, ...) {
  UseMethod("l0bnb", dispatch_object(x, ...))
}

# A named formula picks the formula method wherever it stands, as in `data |> l0bnb(formula = y ~ .)`.
dispatch_object <- function(x, ...) {
  if ("formula" %in% ...names()) ~. else x
}

l0bnb.default <- function(x, y, lambda_0 = NULL, lambda_2 = 0.01, k = NULL, max_nonzeros = 10, ...,
                          big_m = Inf, intercept = TRUE, normalize = TRUE, interactions = FALSE,
                          include = NULL, exclude = NULL, lower = NULL, upper = NULL, weights = NULL,
                          warm_start = NULL, gap_tol = NULL, time_limit = NULL, node_limit = NULL,
                          memory_limit = NULL, threads = NULL, branching = NULL, order = NULL,
                          depth_first_levels = NULL, progress = NULL, callback = NULL) {
  check_no_dots(...)
  check_not_empty(lambda_0 = lambda_0, k = k, weights = weights)
  call <- generic_call(match.call(), "l0bnb")
  design <- as_design(x, interactions)
  options <- list(
    lambda_0 = lambda_0, lambda_2 = lambda_2, k = k, max_nonzeros = max_nonzeros, big_m = big_m,
    intercept = intercept, normalize = normalize,
    include = column_selection(include, "include", design),
    exclude = column_selection(exclude, "exclude", design),
    lower = column_values(lower, "lower", design, -Inf),
    upper = column_values(upper, "upper", design, Inf),
    warm_start = column_values(warm_start, "warm_start", design, 0),
    sample_weight = if (!is.null(weights)) as_row_values(weights, "weights"),
    gap_tol = gap_tol, time_limit = time_limit, node_limit = node_limit, memory_limit = memory_limit,
    threads = threads, branching = branching, order = order, depth_first_levels = depth_first_levels
  )
  run_job("gridsolve", design, y, options, function(models) new_fit(models, design, call), progress, callback)
}

l0bnb.formula <- function(formula, data, ..., subset, weights, na.action, contrasts = NULL, intercept = NULL,
                          interactions = FALSE) {
  call <- generic_call(match.call(), "l0bnb")
  problem <- formula_problem(call, parent.frame(), contrasts, intercept, interactions)
  l0bnb.default(problem$design, problem$y, ..., weights = problem$weights, intercept = problem$intercept)
}

# update() needs the exported name, not the method's.
generic_call <- function(call, name) {
  call[[1]] <- as.name(name)
  call
}

new_fit <- function(models, design, call) {
  structure(
    list(
      models = models, call = design$call %||% call, nobs = design$shape[1], columns = design$columns,
      encoding = design$encoding, na.action = design$na.action, format_version = format_version
    ),
    class = "l0bnb"
  )
}

check_format <- function(fit) {
  if (!is_number(fit$format_version)) stop_input("this is not a fit from l0bnb: it has no format version")
  if (fit$format_version > format_version) {
    stop_input(
      "this fit was saved in format %s, and this release of l0bnb reads formats up to %d: upgrade the package",
      fit$format_version, format_version
    )
  }
}

`%||%` <- function(value, otherwise) {
  if (is.null(value)) otherwise else value
}
