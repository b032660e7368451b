# Predictions from new data.

predict.l0bnb <- function(object, newx = NULL, k = NULL, lambda_0 = NULL, lambda_2 = NULL, which = NULL,
                          criterion = NULL, newdata = newx, ...) {
  check_no_dots(...)
  picked <- pick_models(object, k, lambda_0, lambda_2, which, criterion)
  if (is.null(newdata)) stop_input("predict needs newx (or newdata), because a fit does not keep its data")
  offset <- 0
  if (!is.null(object$encoding)) {
    encoded <- encode_new_data(object$encoding, newdata)
    newdata <- encoded$x
    offset <- encoded$offset
  }
  newdata <- as_new_table(newdata, object$columns)
  fitted <- predict_new_rows(object$models[picked], object$columns, newdata) + offset
  dimnames(fitted) <- list(rownames(newdata), model_labels(picked))
  fitted
}

# A vector is one row, as x[i, ] gives it, unless the fit has a single column.
as_new_table <- function(newx, columns) {
  if (is_numbers(newx) && is.null(dim(newx)) && columns$count > 1) newx <- t(newx)
  as_table(newx, "newx")
}

# Only the columns that a model uses are read, so others may be absent, missing or text.
predict_new_rows <- function(models, columns, newx) {
  factors <- lapply(models, function(model) candidate_factors(columns, model$support))
  used <- sort(unique(unlist(factors)))
  values <- read_columns(newx, locate_new_columns(used, columns, newx))
  if (length(values) == 0) {
    return(outer(rep(1, nrow(newx)), as.double(field_of(models, "intercept"))))
  }
  for (m in seq_along(models)) {
    a <- match(factors[[m]]$first, used)
    b <- match(factors[[m]]$second, used)
    models[[m]]$support <- as.integer(ifelse(is.na(b), a, product_position(a, b, length(used))))
  }
  predict_design(models, as_design(values, columns$interactions))
}

# By name where both sides have names, else by position.
locate_new_columns <- function(used, columns, newx) {
  names <- complete_names(colnames(newx))
  if (!is.null(names) && !is.null(columns$names) && !identical(names, columns$names)) {
    locate_names(columns$names[used], columns$names, "x")
    return(locate_names(columns$names[used], names, "newx"))
  }
  if (ncol(newx) != columns$count) {
    stop_input("newx has %d columns, but the fit was made from %d", ncol(newx), columns$count)
  }
  used
}

read_columns <- function(newx, positions) {
  values <- if (is.data.frame(newx)) {
    unlist(frame_columns(newx, "newx", positions), use.names = FALSE)
  } else {
    as.matrix(newx[, positions, drop = FALSE])
  }
  matrix(as.double(values), nrow(newx), length(positions))
}

predict_design <- function(models, design) {
  scope <- .Call(C_scope_new)
  on.exit(.Call(C_scope_close, scope))
  open_matrix(scope, design)
  fitted <- matrix(0, design$shape[1], length(models))
  for (m in seq_along(models)) {
    fitted[, m] <- .Call(C_matrix_predict, scope, models[[m]]$support, models[[m]]$coef, models[[m]]$intercept)
  }
  fitted
}
