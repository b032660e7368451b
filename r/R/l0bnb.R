# The fitting function.

l0bnb <- function(x, ...) {
  check_lambda(...)
  UseMethod("l0bnb", dispatch_object(x, ...))
}

# A named formula picks the formula method wherever it stands, as in `data |> l0bnb(formula = y ~ .)`.
dispatch_object <- function(x, ...) {
  if ("formula" %in% ...names()) ~. else x
}

l0bnb.default <- function(x, y, lambda_0 = NULL, lambda_2 = NULL, k = NULL, max_nonzeros = NULL, ...,
                          family = "gaussian", offset = NULL,
                          criterion = NULL, n_best = NULL, column_groups = NULL, hierarchy = FALSE,
                          penalty_factor = NULL, penalty.factor = NULL,
                          big_m = Inf, intercept = TRUE, normalize = TRUE, interactions = FALSE,
                          include = NULL, exclude = NULL, lower = NULL, upper = NULL, weights = NULL,
                          warm_start = NULL, gap_tol = NULL, time_limit = NULL, node_limit = NULL,
                          memory_limit = NULL, threads = NULL, branching = NULL, order = NULL,
                          depth_first_levels = NULL, progress = NULL, callback = NULL, keep_data = TRUE,
                          checkpoint = NULL) {
  check_no_dots(..., .advice = fitting_advice)
  check_flag(keep_data, "keep_data")
  check_flag(hierarchy, "hierarchy")
  if (is.logical(criterion)) stop_input("criterion must be \"aic\", \"bic\", \"ebic\" or a number")
  penalty_factor <- one_spelling(penalty_factor = penalty_factor, penalty.factor = penalty.factor)
  check_not_empty(
    lambda_0 = lambda_0, k = k, weights = weights, offset = offset, column_groups = column_groups,
    penalty_factor = penalty_factor
  )
  call <- generic_call(match.call(), "l0bnb")
  response <- family_response(y, "y", family)
  design <- with_groups(as_design(x, interactions), column_groups)
  weights <- optional_row_values(weights, "weights")
  offset <- optional_row_values(offset, "offset")
  options <- list(
    family = response$family, offset = offset,
    lambda_0 = lambda_0, lambda_2 = lambda_2, k = k, max_nonzeros = max_nonzeros, big_m = big_m,
    intercept = intercept, normalize = normalize, criterion = criterion, n_best = n_best,
    column_groups = design$groups, hierarchy = hierarchy, parents = if (hierarchy) parent_pairs(design),
    penalty_factor = column_values(penalty_factor, "penalty_factor", design, 1),
    include = column_selection(include, "include", design),
    exclude = column_selection(exclude, "exclude", design),
    lower = column_values(lower, "lower", design, -Inf),
    upper = column_values(upper, "upper", design, Inf),
    warm_start = column_values(warm_start, "warm_start", design, 0),
    sample_weight = weights, weights_are_counts = FALSE, grid = design$grid, may_give_up = design$may_give_up,
    gap_tol = gap_tol, time_limit = time_limit, node_limit = node_limit, memory_limit = memory_limit,
    threads = threads, branching = branching, order = order, depth_first_levels = depth_first_levels,
    checkpoint = file_name(checkpoint, "checkpoint")
  )
  finish <- function(models) {
    fit <- new_fit(models, design, response, call, options)
    if (keep_data) keep_training_data(fit, design, response$y, weights, offset) else fit
  }
  fit <- run_job("gridsolve", design, response$values, options, finish, progress, callback)
  if (is.null(node_limit)) warn_given_up(fit$models)
  warn_separated(fit$models)
  fit
}

l0bnb.formula <- function(formula, data, ..., subset, weights, na.action, contrasts = NULL, intercept = NULL,
                          interactions = FALSE, whole_terms = FALSE, family = "gaussian", offset) {
  call <- generic_call(match.call(), "l0bnb")
  given <- c(if (!missing(data)) list(data = data), if (!missing(na.action)) list(na.action = na.action))
  problem <- formula_problem(
    call, parent.frame(), formula, given, family, contrasts, intercept, interactions, whole_terms
  )
  naming_rows(problem$design$frame, l0bnb.default(
    problem$design, problem$response, ...,
    weights = problem$weights, offset = problem$offset, intercept = problem$intercept
  ))
}

# update() needs the exported name, not the method's.
generic_call <- function(call, name) {
  call[[1]] <- as.name(name)
  call
}

new_fit <- function(models, design, response, call, options) {
  weights <- options$sample_weight
  empty <- attr(models, "empty")
  structure(
    list(
      models = lapply(models, with_settings, options), call = design$call %||% call, nobs = design$shape[1],
      columns = design$columns, encoding = design$encoding, na.action = design$na.action,
      format_version = format_version, empty = if (!is.null(empty)) with_settings(empty, options),
      intercept = as.logical(options$intercept %||% TRUE),
      weighted_rows = if (is.null(weights)) design$shape[1] else sum(weights > 0), incomplete = design$incomplete,
      unit = design$unit, whole_terms = isTRUE(design$whole_terms), has_prices = !is.null(options$penalty_factor),
      family = response$family, classes = response$classes,
      has_offset_argument = design$has_offset_argument %||% !is.null(options$offset)
    ),
    class = "l0bnb"
  )
}

# A model remembers the groups of its own columns, and their bounds, so that refit() can tell when it breaks them.
with_settings <- function(model, options) {
  of_support <- function(bounds) if (length(bounds) > 1) as.double(bounds[model$support]) else bounds
  model$least <- of_support(options$lower)
  model$most <- of_support(options$upper)
  model$column_groups <- options$column_groups[model$support]
  model
}

# With no limit set, the solver ends a hopeless search by itself, which the user must not miss.
warn_given_up <- function(models) {
  stopped <- Filter(function(model) model$status == "node_limit", models)
  if (length(stopped) == 0) {
    return(invisible())
  }
  gap <- format_gap(max(field_of(stopped, "gap")), has_criterion(models))
  outcome <- if (length(models) == 1) {
    sprintf("The search gave up with a gap of %s, so the model is not proved best.", gap)
  } else {
    sprintf("The search gave up on proving %d of the %d models, with a gap of up to %s.",
            length(stopped), length(models), gap)
  }
  warn("unproved", "%s", paste(c(outcome, utils::head(setdiff(field_of(stopped, "note"), ""), 1)), collapse = " "))
}

# Such a model is proved best, so nothing else would tell a user who never prints it.
warn_separated <- function(models, labels = model_labels(seq_along(models))) {
  separated <- which(as.logical(field_of(models, "separated")))
  if (length(separated) > 0) {
    place <- if (length(models) > 1) sprintf("In %s: ", listed(labels[separated], 5))
    warn("separation", "%s", paste0(place, models[[separated[1]]]$note))
  }
}

`%||%` <- function(value, otherwise) {
  if (is.null(value)) otherwise else value
}
