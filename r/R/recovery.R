# A fit that keeps no data finds it again through its call, as an lm without a model frame does. Variables may
# have changed since, so the data counts only if it gives each model the residuals that it had.

with_data <- function(fit, user, caller) {
  fit <- current_format(fit)
  if (!is.null(fit$kept)) {
    return(fit)
  }
  tryCatch(recover_data(fit, caller), error = function(error) {
    stop_input(
      "%s needs the data of the fit, which keeps none, and its call does not give that data now (%s). %s",
      user, conditionMessage(error), "Load the data under its old name, or fit again"
    )
  })
}

recover_data <- function(fit, caller) {
  problem <- if (is.null(fit$encoding)) called_table_problem(fit$call, caller) else called_formula_problem(fit)
  design <- problem$design
  layout <- c("count", "names")
  if (design$shape[1] != fit$nobs || !identical(design$columns[layout], fit$columns[layout])) {
    stop_input("it has other rows or columns")
  }
  fit <- keep_training_data(fit, design, problem$y, problem$weights)
  weights <- problem$weights %||% rep(1, fit$nobs)
  rss <- colSums(weights * (problem$y - fitted_values(fit, fit$models, with_offset = FALSE))^2)
  rounding <- 1e-9 * sqrt(rss * sum(weights * problem$y^2)) + 1e-12 * sum(weights * (problem$y - mean(problem$y))^2)
  change <- abs(rss - field_of(fit$models, "rss"))
  if (!isTRUE(all(change <= 1e-6 * rss + rounding))) stop_input("its values have changed")
  fit
}

called_table_problem <- function(call, caller) {
  weights <- eval(call[["weights"]], caller)
  list(
    design = as_design(eval(call[["x"]], caller)), y = as_response(eval(call[["y"]], caller), "y"),
    weights = if (!is.null(weights)) as_row_values(weights, "weights")
  )
}

called_formula_problem <- function(fit) {
  terms <- fit$encoding$terms
  given <- lapply(as.list(fit$call)[names(fit$call) %in% c("data", "na.action")], eval, environment(terms))
  suppressWarnings(formula_problem(fit$call, environment(terms), terms, given, fit$encoding$contrasts, NULL, FALSE))
}
