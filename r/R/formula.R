# Formulas: building the columns as lm() does, and building them again from new data.

formula_problem <- function(call, caller, contrasts, intercept, interactions, foldid = NULL) {
  frame_call <- call[c(1, match(c("formula", "data", "subset", "weights", "na.action"), names(call), 0))]
  frame_call[[1]] <- quote(stats::model.frame)
  frame_call$drop.unused.levels <- TRUE
  frame_call$foldid <- foldid
  frame <- eval(frame_call, caller)

  terms <- attr(frame, "terms")
  if (attr(terms, "response") == 0) stop_input("the formula needs a response on the left of ~")
  if (!is.null(intercept)) check_flag(intercept, "intercept")
  if (isFALSE(intercept)) attr(terms, "intercept") <- 0L
  x <- stats::model.matrix(terms, frame, contrasts)
  assign <- attr(x, "assign")

  design <- as_design(without_intercept(x), interactions)
  design$call <- call
  design$na.action <- attr(frame, "na.action")
  design$terms_of_columns <- labels(terms)[assign[assign > 0]]
  design$encoding <- list(terms = terms, xlevels = stats::.getXlevels(terms, frame), contrasts = attr(x, "contrasts"))
  list(
    design = design,
    y = as_row_values(frame[[1]], "the response") - frame_offset(frame),
    weights = stats::model.weights(frame),
    intercept = intercept %||% (attr(terms, "intercept") == 1),
    foldid = frame[["(foldid)"]]
  )
}

# A row with a missing value stays, to be predicted as NA.
encode_new_data <- function(encoding, data) {
  if (is.matrix(data)) data <- as.data.frame(data)
  if (!is.list(data)) stop_input("a fit to a formula predicts from a data frame, but newx is %s", describe(data))
  terms <- stats::delete.response(encoding$terms)
  frame <- stats::model.frame(terms, data, na.action = stats::na.pass, xlev = encoding$xlevels)
  stats::.checkMFClasses(attr(terms, "dataClasses"), frame)
  list(x = without_intercept(stats::model.matrix(terms, frame, encoding$contrasts)), offset = frame_offset(frame))
}

without_intercept <- function(x) {
  x[, attr(x, "assign") > 0, drop = FALSE]
}

frame_offset <- function(frame) {
  as.vector(stats::model.offset(frame) %||% 0)
}
