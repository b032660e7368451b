# Formulas: building the columns as lm() does.

# `given` holds whichever of data and na.action the caller gave.
formula_problem <- function(call, caller, formula, given, family, contrasts, intercept, interactions,
                            whole_terms = FALSE, foldid = NULL) {
  check_flag(whole_terms, "whole_terms")
  if (is_arrow(given$data)) given$data <- arrow_as_r(given$data)
  formula <- stats::as.formula(formula, caller)
  terms <- stats::terms(formula, data = given$data)
  if (attr(terms, "response") == 0) stop_input("the formula needs a response on the left of ~")
  if (!is.null(intercept)) check_flag(intercept, "intercept")
  warn_numbers_as_text(terms, given$data)
  rows <- formula_rows(call, caller, terms, given, foldid)
  frame <- rows$frame
  response <- family_response(frame[[1]], paste("the response", names(frame)[1]), family)

  terms <- attr(frame, "terms")
  if (isFALSE(intercept)) attr(terms, "intercept") <- 0L
  xlevels <- stats::.getXlevels(terms, frame)
  check_levels(xlevels[names(xlevels) %in% names(frame)[in_a_term(terms)]])
  warn_dates_as_text(terms, frame)
  if ("." %in% all.vars(formula)) warn_row_labels(terms, frame)
  # model.matrix() wants contrasts even for a factor that no term uses, and a single level has none.
  x <- stats::model.matrix(terms, replace(frame, names(xlevels)[lengths(xlevels) == 1], 0), contrasts)
  assign <- attr(x, "assign")

  design <- as_design(x[, assign > 0, drop = FALSE], interactions)
  design$call <- call
  design$frame <- frame
  design$na.action <- attr(frame, "na.action")
  design$incomplete <- rows$incomplete
  design$terms_of_columns <- labels(terms)[assign[assign > 0]]
  design$whole_terms <- whole_terms
  design$has_offset_argument <- offset_column %in% names(frame)
  design$encoding <- list(
    terms = terms, xlevels = xlevels, contrasts = attr(x, "contrasts"), casts = integer64_names(terms, given$data)
  )
  list(
    design = design,
    response = response,
    offset = frame_offset(frame[offset_positions(terms, frame)]),
    weights = stats::model.weights(frame),
    intercept = intercept %||% (attr(terms, "intercept") == 1),
    foldid = frame[["(foldid)"]]
  )
}

# The model frame, and the number of missing values in each variable that had any.
formula_rows <- function(call, caller, terms, given, foldid) {
  drop_rows <- na_action_of(given)
  incomplete <- converted <- NULL
  look_then_drop <- function(frame) {
    converted <<- own_number_columns(frame)
    frame <- with_plain_numbers(frame)
    incomplete <<- missing_counts(frame)
    kept <- drop_rows(frame)
    if (nrow(kept) == 0 && nrow(frame) > 0) stop_no_complete_row(incomplete, nrow(frame))
    kept
  }
  frame_call <- call[c(1, match(c("subset", "weights", "offset"), names(call), 0))]
  frame_call[[1]] <- quote(stats::model.frame)
  frame_call[c("formula", "data", "na.action")] <- expression(terms, data, na_action)
  frame_call$drop.unused.levels <- TRUE
  frame_call$foldid <- foldid
  plain <- without_integer64(terms, given$data)
  frame <- explaining_text(eval(frame_call, c(plain, na_action = look_then_drop), caller), terms, given$data)
  # model.frame() gives each column its old class back after na.action, which would spoil the converted ones.
  for (j in converted) frame[[j]] <- unclass(frame[[j]])
  environment(attr(frame, "terms")) <- environment(terms)
  list(frame = frame, incomplete = incomplete)
}

# The function that model.frame() would use.
na_action_of <- function(given) {
  remembered <- attr(given$data, "na.action")
  action <- if ("na.action" %in% names(given)) {
    given$na.action
  } else if (!is.null(remembered) && !is.numeric(remembered)) {
    remembered
  } else {
    getOption("na.action", stats::na.fail)
  }
  if (is.null(action)) identity else match.fun(action)
}

# What a name in a formula stands for, or NULL.
find_variable <- function(name, terms, data) {
  if (is.list(data) && name %in% names(data)) {
    return(data[[name]])
  }
  get0(name, if (is.environment(data)) data else environment(terms) %||% globalenv())
}

integer64_names <- function(terms, data) {
  Filter(function(name) inherits(find_variable(name, terms, data), "integer64"), all.vars(attr(terms, "variables")))
}

# Terms and data in which integer64 variables are doubles, since poly() and scale() would misread their bits.
without_integer64 <- function(terms, data) {
  data <- data %||% environment(terms)
  names <- integer64_names(terms, data)
  numbers <- lapply(stats::setNames(nm = names), function(name) plain_numbers(find_variable(name, terms, data)))
  if (length(numbers) > 0 && is.environment(data)) {
    data <- list2env(numbers, parent = data)
  } else if (length(numbers) > 0) {
    for (name in intersect(names, names(data))) data[[name]] <- numbers[[name]]
    environment(terms) <- list2env(numbers, parent = environment(terms))
  }
  list(terms = terms, data = data)
}

own_number_columns <- function(frame) {
  which(vapply(frame, function(values) is_numbers(values) && has_own_numbers(values), NA))
}

with_plain_numbers <- function(frame) {
  for (j in own_number_columns(frame)) frame[[j]] <- plain_numbers(frame[[j]])
  frame
}
