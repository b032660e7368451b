# A fit that keeps no data finds it again through its call, as an lm without a model frame does. Variables may
# have changed since, so the data counts only if it gives each model the deviance that it had.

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
  problem <- if (is.null(fit$encoding)) called_table_problem(fit, caller) else called_formula_problem(fit)
  design <- problem$design
  layout <- c("count", "names")
  if (design$shape[1] != fit$nobs || !identical(design$columns[layout], fit$columns[layout])) {
    stop_input("it has other rows or columns")
  }
  fit <- keep_training_data(fit, design, problem$response$y, problem$weights, problem$offset)
  weights <- kept_weights(fit)
  deviances <- sum(weights) * mean_losses(fit$family, "deviance", fit$kept$y, fitted_links(fit, fit$models), weights)
  change <- abs(deviances - field_of(fit$models, "deviance"))
  if (!isTRUE(all(change <= 1e-6 * deviances + deviance_rounding(fit, deviances)))) {
    stop_input("its values have changed")
  }
  fit
}

deviance_rounding <- function(fit, deviances) {
  if (fit$family != "gaussian") {
    return(1e-12 * field_of(fit$models, "null_deviance"))
  }
  weights <- kept_weights(fit)
  y <- y_less_offset(fit)
  1e-9 * sqrt(deviances * sum(weights * y^2)) + 1e-12 * sum(weights * (y - mean(y))^2)
}

called_table_problem <- function(fit, caller) {
  argument <- function(name) eval(fit$call[[name]], caller)
  list(
    design = as_design(argument("x")), response = family_response(argument("y"), "y", fit$family),
    weights = optional_row_values(argument("weights"), "weights"),
    offset = optional_row_values(argument("offset"), "offset")
  )
}

called_formula_problem <- function(fit) {
  terms <- fit$encoding$terms
  given <- lapply(as.list(fit$call)[names(fit$call) %in% c("data", "na.action")], eval, environment(terms))
  suppressWarnings(formula_problem(
    fit$call, environment(terms), terms, given, fit$family, fit$encoding$contrasts, NULL, FALSE
  ))
}
