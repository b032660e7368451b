# Arguments that we do not have. The library knows those of peers that mean the same in every language, and
# these tables hold R's own.

advice_for <- function(advice, ...) {
  stats::setNames(rep(advice, ...length()), c(...))
}

fitting_advice <- c(
  advice_for("use weights", "weight", "wt", "sample_weight"),
  advice_for("use intercept", "fit_intercept", "fit.intercept", "int"),
  advice_for("use cv.l0bnb, with nfolds or foldid", "nfolds", "nFolds", "foldid", "cv"),
  advice_for("leave it out: cross-validation measures squared error", "type.measure"),
  advice_for("leave it out: l0bnb fits least squares alone, which is the Gaussian family", "family", "loss"),
  advice_for("write offset() in a formula, or subtract it from y", "offset"),
  advice_for("use include for the columns that pay no price, and exclude for those left out", "penalty.factor"),
  advice_for("leave it out: there is one best model for each k", "nbest"),
  advice_for("use refit for the unshrunken model", "relax"),
  advice_for("use criterion in coef, predict or refit", "tune.type", "criterion", "ic"),
  advice_for("use progress", "trace.it", "trace", "verbose"),
  advice_for("it belongs with a formula, as in l0bnb(y ~ ., data)", "data", "subset", "na.action", "contrasts")
)

selector_advice <- c(
  advice_for("pick models with k, lambda_0, lambda_2, which or criterion", "s", "lambda", "gamma"),
  advice_for("use k for a size, or which for a position", "id", "size", "support.size"),
  advice_for("use refit, which gives an lm", "interval", "se.fit", "vcov", "conf.int"),
  advice_for("leave it out: a fit has its own data, and predict takes new rows", "data", "newdata", "newx", "x", "y"),
  advice_for("leave it out: predict gives the response, and coef the coefficients", "type")
)

cv_advice <- c(
  advice_for("use s = \"min\" or s = \"1se\"", "k", "lambda", "lambda_0", "lambda_2", "which", "criterion", "id"),
  selector_advice
)

plot_advice <- c(
  advice_for("use type, as in plot(fit, \"bic\") or plot(fit, \"selection\")", "scale"),
  advice_for("leave it out: models stand in their order, with their variables named", "xvar", "label", "sign.lambda")
)

check_no_dots <- function(..., .advice = NULL) {
  if (...length() == 0) {
    return(invisible())
  }
  named <- setdiff(...names(), c("", NA))
  if (length(named) > 0) stop_unknown(named, .advice)
  stop_input("too many arguments without a name")
}

# R would reject glmnet's lambda before a method begins, as short for both lambda_0 and lambda_2.
check_lambda <- function(...) {
  if ("lambda" %in% ...names()) stop_unknown("lambda", NULL)
}

stop_unknown <- function(names, advice) {
  lines <- vapply(names, function(name) {
    hint <- if (name %in% names(advice)) advice[[name]] else .Call(C_option_advice, name)
    paste0("unknown argument: ", name, if (!is.null(hint)) sprintf(" (%s)", hint))
  }, "")
  stop_input("%s", paste(lines, collapse = "\n"))
}
