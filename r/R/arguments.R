# Arguments that we do not have. The library knows those of peers that mean the same in every language, and
# these tables hold R's own.

advice_for <- function(advice, ...) {
  stats::setNames(rep(advice, ...length()), c(...))
}

fitting_advice <- c(
  advice_for("use weights", "weight", "wt", "sample_weight"),
  advice_for("use intercept", "fit_intercept", "fit.intercept", "int"),
  advice_for("use cv.l0bnb, with nfolds or foldid", "nfolds", "nFolds", "foldid", "cv"),
  advice_for("use type.measure, in cv.l0bnb", "type.measure", "type", "measure"),
  advice_for("the formula holds the most that a model may have, and include the least", "scope"),
  advice_for("use refit for the unshrunken model", "relax"),
  advice_for("use progress", "trace.it", "trace", "verbose"),
  advice_for("it belongs with a formula, as in l0bnb(y ~ ., data)", "data", "subset", "na.action", "contrasts"),
  advice_for("it belongs with a formula: use column_groups for the columns of x", "whole_terms")
)

cv_fitting_advice <- c(
  advice_for("cross-validation chooses by held-out error: use l0bnb to choose by a criterion", "criterion"),
  advice_for("cross-validation weighs the best model of each size: use l0bnb for runners-up", "n_best", "nbest"),
  advice_for("each fold is a problem of its own: use l0bnb to keep one long search in a file", "checkpoint")
)

selector_advice <- c(
  advice_for("pick models with k, lambda_0, lambda_2, which, rank or criterion", "s", "lambda", "gamma"),
  advice_for("use rank for a place in a list of runners-up", "n_best", "nbest", "best"),
  advice_for("use k for a size, or which for a position", "id", "size", "support.size"),
  advice_for("use refit, which gives an lm or a glm", "interval", "se.fit", "vcov", "conf.int"),
  advice_for("leave it out: a fit has its own data, and predict takes new rows", "data", "newdata", "newx", "x", "y"),
  advice_for("use predict, which takes type", "type"),
  advice_for("use newoffset, in predict", "offset", "newoffset")
)

cv_advice <- c(
  advice_for(
    "use s = \"min\" or s = \"1se\"", "k", "lambda", "lambda_0", "lambda_2", "which", "rank", "criterion", "id"
  ),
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

# The value of an argument that has two names.
one_spelling <- function(...) {
  given <- Filter(Negate(is.null), list(...))
  if (length(given) > 1) stop_input("give %s or %s, not both", names(given)[1], names(given)[2])
  if (length(given) == 1) given[[1]]
}

stop_unknown <- function(names, advice) {
  lines <- vapply(names, function(name) {
    hint <- if (name %in% names(advice)) advice[[name]] else .Call(C_option_advice, name)
    paste0("unknown argument: ", name, if (!is.null(hint)) sprintf(" (%s)", hint))
  }, "")
  stop_input("%s", paste(lines, collapse = "\n"))
}
