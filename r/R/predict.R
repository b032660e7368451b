# Predictions from new data.

prediction_types <- c("link", "response", "class", "coefficients", "nonzero")

predict.l0bnb <- function(object, newx = NULL, k = NULL, lambda_0 = NULL, lambda_2 = NULL, which = NULL,
                          criterion = NULL, newdata = newx, ..., rank = NULL, type = "link", newoffset = NULL,
                          lambda) {
  check_no_dots(..., .advice = selector_advice)
  if (!missing(lambda)) check_no_dots(lambda = lambda, .advice = selector_advice)
  object <- current_format(object)
  type <- prediction_type(type, object$family)
  if (type == "coefficients") {
    return(coef.l0bnb(object, k, lambda_0, lambda_2, which, criterion, rank = rank))
  }
  models <- pick_models(object, k, lambda_0, lambda_2, which, criterion, rank)
  if (type == "nonzero") {
    return(lapply(models, function(model) model$support[model$coef != 0]))
  }
  if (!is.null(newdata)) {
    return(on_scale(new_links(object, models, newdata, newoffset), type, object))
  }
  if (!is.null(newoffset)) stop_input("newoffset needs new rows, as newx or newdata")
  object <- with_data(object, "predict without newx", parent.frame())
  stats::napredict(object$na.action, on_scale(fitted_links(object, models), type, object))
}

# glm and glmnet take the start of a name, such as "resp".
prediction_type <- function(type, family) {
  if (is.character(type)) type <- prediction_types[pmatch(type, prediction_types)]
  check_choice(type, "type", prediction_types)
  if (type == "class" && family != "binomial") {
    stop_input("type = \"class\" needs family \"binomial\", but the fit's is %s", quoted(family))
  }
  type
}

on_scale <- function(links, type, fit) {
  switch(type,
    link = links,
    response = means_of(fit$family, links),
    class = array(as.vector(fit$classes)[1 + (links > 0)], dim(links), dimnames(links))
  )
}

new_links <- function(fit, models, newdata, newoffset) {
  used <- used_columns(models, fit$columns)
  if (is.null(fit$encoding)) {
    rows <- table_rows(newdata, used, fit$columns)
  } else {
    newdata <- as_new_data(newdata)
    recipes <- column_recipes(fit$encoding, used)
    rows <- frame_rows(new_frame(recipes, fit$encoding, newdata), recipes, fit$encoding)
  }
  rows$offset <- rows$offset + new_offset(fit, newoffset, newdata, nrow(rows$values))
  predict_rows(models, fit$columns, used, rows)
}

# Rows to predict have the `values` of the columns in use, an `offset` and `names`. Other columns are never
# read, so they may be absent, missing or text.
table_rows <- function(newx, used, columns) {
  if (is_arrow(newx)) {
    return(list(values = read_new_arrow(newx, used, columns), offset = 0))
  }
  newx <- as_new_table(newx, columns)
  list(values = read_columns(newx, locate_new_columns(used, columns, newx), "newx"), offset = 0, names = rownames(newx))
}

frame_rows <- function(frame, recipes, encoding) {
  list(
    values = cook_columns(recipes, encoding, frame), offset = frame_offset(frame[offset_names(encoding)]) %||% 0,
    names = rownames(frame)
  )
}

# A vector is one row, as x[i, ] gives it, unless the fit has a single column.
as_new_table <- function(newx, columns) {
  if (is_numbers(newx) && is.null(dim(newx)) && columns$count > 1) newx <- t(plain_numbers(newx))
  as_table(newx, "newx")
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

predict_rows <- function(models, columns, used, rows) {
  fitted <- if (length(rows$values) == 0) {
    outer(rep(1, nrow(rows$values)), as.double(field_of(models, "intercept")))
  } else {
    predict_design(lapply(models, renumbered, columns, used), as_design(rows$values, columns$interactions))
  }
  `dimnames<-`(fitted + rows$offset, list(rows$names, names(models)))
}

# The model as it stands in a matrix that has only the columns `used`.
renumbered <- function(model, columns, used) {
  factors <- candidate_factors(columns, model$support)
  a <- match(factors$first, used)
  b <- match(factors$second, used)
  model$support <- as.integer(ifelse(is.na(b), a, product_position(a, b, length(used))))
  model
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
