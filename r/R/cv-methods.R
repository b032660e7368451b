# Reading the outcome of cross-validation. Its fit holds two models, in the order of its index.

chosen_position <- function(object, s) {
  check_format(object)
  # glmnet's users write "lambda.min" and "lambda.1se".
  if (is.character(s)) s <- sub("^lambda[.]", "", s)
  check_choice(s, "s", names(object$index))
  stats::setNames(match(s, names(object$index)), s)
}

coef.cv.l0bnb <- function(object, s = "1se", nonzero = FALSE, ...) {
  check_no_dots(...)
  position <- chosen_position(object, s)
  `colnames<-`(coef(object$fit, which = position, nonzero = nonzero), names(position))
}

predict.cv.l0bnb <- function(object, newx = NULL, s = "1se", newdata = newx, ...) {
  check_no_dots(...)
  position <- chosen_position(object, s)
  `colnames<-`(predict(object$fit, newdata, which = position), names(position))
}

as.data.frame.cv.l0bnb <- function(x, row.names = NULL, optional = FALSE, ...) {
  check_format(x)
  `row.names<-`(x$table, row.names)
}

print.cv.l0bnb <- function(x, digits = 4, ...) {
  print_call(x$call)
  print_choice(x, digits)
  invisible(x)
}

print_choice <- function(cv, digits) {
  chosen <- cbind(as.data.frame(cv$fit), as.data.frame(cv)[cv$index, c("cvm", "cvsd")])
  cat(sprintf("Mean squared error over %d folds:\n", ncol(cv$loss)))
  print(`row.names<-`(format_table(chosen, c("cvm", "cvsd"), digits, always = "lambda_2"), names(cv$index)))
  cat(sprintf("\n%d of the %d fits to folds were proved.\n", sum(cv$status == "optimal"), length(cv$status)))
  print_caveats(cv$fit$models)
}

summary.cv.l0bnb <- function(object, ...) {
  check_no_dots(...)
  check_format(object)
  coefficients <- `colnames<-`(coef(object$fit, nonzero = TRUE), names(object$index))
  structure(list(cv = object, coefficients = coefficients), class = "summary.cv.l0bnb")
}

print.summary.cv.l0bnb <- function(x, digits = 4, ...) {
  print_call(x$cv$call)
  print_data_size(summary(x$cv$fit))
  print_choice(x$cv, digits)
  cat("\nCoefficients:\n")
  print.table(x$coefficients, digits = digits, zero.print = ".")
  invisible(x)
}
