# Reading the outcome of cross-validation. Its fit holds two models, in the order of its index.

chosen_position <- function(object, s) {
  current_format(object)
  # glmnet's users write "lambda.min" and "lambda.1se".
  if (is.character(s)) s <- sub("^lambda[.]", "", s)
  check_choice(s, "s", names(object$index))
  stats::setNames(match(s, names(object$index)), s)
}

coef.cv.l0bnb <- function(object, s = "1se", nonzero = FALSE, ...) {
  check_no_dots(..., .advice = cv_advice)
  position <- chosen_position(object, s)
  `colnames<-`(coef(object$fit, which = position, nonzero = nonzero), names(position))
}

predict.cv.l0bnb <- function(object, newx = NULL, s = "1se", newdata = newx, ..., type = "link", newoffset = NULL) {
  check_no_dots(..., .advice = cv_advice)
  position <- chosen_position(object, s)
  type <- prediction_type(type, current_format(object)$fit$family)
  if (is.null(newdata) && !type %in% c("coefficients", "nonzero")) {
    object <- cv_with_data(object, "predict without newx", parent.frame())
  }
  predictions <- predict(object$fit, newdata, which = position, type = type, newoffset = newoffset)
  if (is.list(predictions)) `names<-`(predictions, names(position)) else `colnames<-`(predictions, names(position))
}

cv_with_data <- function(object, user, caller) {
  object <- current_format(object)
  object$fit <- with_data(object$fit, user, caller)
  object
}

choice_label <- function(object, s) {
  names(chosen_position(object, s))
}

# Calls a method of the fit on the chosen model.
for_choice <- function(.method, .cv, s, ...) {
  check_no_dots(..., .advice = cv_advice)
  position <- chosen_position(.cv, s)
  .method(.cv$fit, which = position)
}

fitted.cv.l0bnb <- function(object, s = "1se", ...) {
  object <- cv_with_data(object, "fitted", parent.frame())
  for_choice(fitted.l0bnb, object, s, ...)
}

residuals.cv.l0bnb <- function(object, s = "1se", type = NULL, ...) {
  object <- cv_with_data(object, "residuals", parent.frame())
  for_choice(function(fit, which) residuals.l0bnb(fit, type, which = which), object, s, ...)
}

deviance.cv.l0bnb <- function(object, s = "1se", ...) {
  for_choice(deviance.l0bnb, object, s, ...)
}

df.residual.cv.l0bnb <- function(object, s = "1se", ...) {
  for_choice(df.residual.l0bnb, object, s, ...)
}

sigma.cv.l0bnb <- function(object, s = "1se", ...) {
  for_choice(sigma.l0bnb, object, s, ...)
}

logLik.cv.l0bnb <- function(object, s = "1se", ...) {
  if (current_format(object)$fit$family != "binomial") object <- cv_with_data(object, "logLik", parent.frame())
  for_choice(logLik.l0bnb, object, s, ...)
}

nobs.cv.l0bnb <- function(object, ...) {
  nobs.l0bnb(current_format(object)$fit)
}

weights.cv.l0bnb <- function(object, ...) {
  object <- cv_with_data(object, "weights", parent.frame())
  weights.l0bnb(object$fit)
}

formula.cv.l0bnb <- function(x, s = "1se", ...) {
  if (missing(s) && ...length() == 0 && !is.null(x$fit$encoding)) {
    return(formula.l0bnb(current_format(x)$fit))
  }
  for_choice(formula.l0bnb, x, s, ...)
}

model.frame.cv.l0bnb <- function(formula, s = "1se", ...) {
  cv <- cv_with_data(formula, "model.frame", parent.frame())
  for_choice(model.frame.l0bnb, cv, s, ...)
}

refit.cv.l0bnb <- function(object, s = "1se", ...) {
  object <- cv_with_data(object, "refit", parent.frame())
  for_choice(refit.l0bnb, object, s, ...)
}

tidy.cv.l0bnb <- function(x, s = "1se", ...) {
  table <- for_choice(tidy.l0bnb, x, s, ...)
  table$model <- rep(choice_label(x, s), nrow(table))
  table
}

glance.cv.l0bnb <- function(x, s = "1se", ...) {
  table <- for_choice(glance.l0bnb, x, s, ...)
  table$model <- choice_label(x, s)
  cbind(table, `row.names<-`(x$table[x$index[[table$model]], c("cvm", "cvsd")], NULL))
}

augment.cv.l0bnb <- function(x, s = "1se", ..., newdata = NULL, newoffset = NULL, type.predict = "link",
                             type.residuals = NULL) {
  check_no_dots(..., .advice = cv_advice)
  if (is.null(newdata)) x <- cv_with_data(x, "augment", parent.frame())
  augment.l0bnb(
    x$fit, which = chosen_position(x, s), newdata = newdata, newoffset = newoffset, type.predict = type.predict,
    type.residuals = type.residuals
  )
}

as.data.frame.cv.l0bnb <- function(x, row.names = NULL, optional = FALSE, ...) {
  `row.names<-`(current_format(x)$table, row.names)
}

print.cv.l0bnb <- function(x, digits = 4, ...) {
  cv <- current_format(x)
  print_call(cv$call)
  if (!is.null(cv$fit$na.action)) print_data_size(data_size(cv$fit))
  print_choice(x, digits)
  invisible(x)
}

print_choice <- function(cv, digits) {
  chosen <- cbind(as.data.frame(cv$fit), as.data.frame(cv)[cv$index, c("cvm", "cvsd")])
  print_legend(legend_of(current_format(cv$fit)))
  cat(sprintf("%s over %d folds:\n", measure_label(current_format(cv)), ncol(cv$loss)))
  print(`row.names<-`(format_table(chosen, c("cvm", "cvsd"), digits), names(cv$index)))
  cat(sprintf("\n%d of the %d fits to folds were proved.\n", sum(cv$status == "optimal"), length(cv$status)))
  print_caveats(cv$fit$models)
}

summary.cv.l0bnb <- function(object, ...) {
  check_no_dots(...)
  object <- current_format(object)
  coefficients <- `colnames<-`(coef(object$fit, nonzero = TRUE), names(object$index))
  structure(list(cv = object, coefficients = coefficients), class = "summary.cv.l0bnb")
}

print.summary.cv.l0bnb <- function(x, digits = 4, ...) {
  print_call(x$cv$call)
  print_data_size(data_size(current_format(x$cv$fit)))
  print_choice(x$cv, digits)
  cat("\nCoefficients:\n")
  print.table(x$coefficients, digits = digits, zero.print = ".")
  print_caveats(list(), split_caveat(split_terms(current_format(x$cv$fit))))
  invisible(x)
}
