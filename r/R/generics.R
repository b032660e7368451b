# The generics that R's linear models answer. Their dots pick models, as the arguments of coef() do.

fitted.l0bnb <- function(object, ...) {
  object <- with_data(object, "fitted", parent.frame())
  means <- means_of(object$family, fitted_links(object, pick_by_dots(object, ...)))
  stats::napredict(object$na.action, vector_if_one(means))
}

residuals.l0bnb <- function(object, type = NULL, ...) {
  object <- with_data(object, "residuals", parent.frame())
  stats::naresid(object$na.action, vector_if_one(residuals_of(object, pick_by_dots(object, ...), type)))
}

# By default, the type that lm or glm gives. The family's own functions keep a separated row from giving 0 / 0.
residuals_of <- function(fit, models, type) {
  type <- type %||% if (fit$family == "gaussian") "response" else "deviance"
  check_choice(type, "type", c("response", "working", "pearson", "deviance"))
  family <- stats_family(fit$family)
  links <- fitted_links(fit, models)
  y <- rep_len(fit$kept$y, length(links))
  weights <- rep_len(kept_weights(fit), length(links))
  means <- family$linkinv(c(links))
  residuals <- switch(type,
    response = y - means,
    working = (y - means) / family$mu.eta(c(links)),
    pearson = (y - means) * sqrt(weights / family$variance(means)),
    deviance = sign(y - means) * sqrt(pmax(family$dev.resids(y, means, weights), 0))
  )
  array(residuals, dim(links), dimnames(links))
}

# One model gives what an lm gives, and several have a column or a name each.
vector_if_one <- function(values) {
  if (ncol(values) == 1) stats::setNames(c(values), rownames(values)) else values
}

unnamed_if_one <- function(values) {
  if (length(values) == 1) unname(values) else values
}

# step() and others pass nobs() arguments of their own.
nobs.l0bnb <- function(object, ...) {
  current_format(object)$weighted_rows
}

weights.l0bnb <- function(object, ...) {
  object <- with_data(object, "weights", parent.frame())
  if (!is.null(object$kept$weights)) stats::napredict(object$na.action, object$kept$weights)
}

deviance.l0bnb <- function(object, ...) {
  unnamed_if_one(vapply(pick_by_dots(current_format(object), ...), `[[`, 0, "deviance"))
}

df.residual.l0bnb <- function(object, ...) {
  object <- current_format(object)
  unnamed_if_one(residual_freedom(object, pick_by_dots(object, ...)))
}

# A column that came in with its group, and adds nothing to the others, has a coefficient of zero.
residual_freedom <- function(fit, models) {
  fit$weighted_rows - fit$intercept - vapply(models, function(model) sum(model$coef != 0), 0L)
}

# The default method would count the zeros in coef() as estimates.
sigma.l0bnb <- function(object, ...) {
  object <- current_format(object)
  models <- pick_by_dots(object, ...)
  unnamed_if_one(sqrt(field_of(models, "deviance") / residual_freedom(object, models)))
}

logLik.l0bnb <- function(object, ...) {
  object <- current_format(object)
  model <- pick_one(object, "logLik", ...)
  if (object$family != "binomial") object <- with_data(object, "logLik", parent.frame())
  n <- object$weighted_rows
  weights <- kept_weights(object)
  y <- object$kept$y
  value <- switch(object$family,
    gaussian = (sum(log(weights[weights > 0])) - n * (log(2 * pi * model$deviance / n) + 1)) / 2,
    binomial = -model$deviance / 2,
    # The gamma density is dpois(y, y), the saturated model's likelihood, for a y that need not be whole.
    poisson = sum(weights * stats::dgamma(y, y + 1, log = TRUE)) - model$deviance / 2
  )
  estimates <- n - residual_freedom(object, list(model)) + (object$family == "gaussian")
  structure(value, nobs = n, df = estimates, class = "logLik")
}

# With no model picked this is the formula that was fitted, which update() builds on.
formula.l0bnb <- function(x, ...) {
  x <- current_format(x)
  if (...length() == 0 && !is.null(x$encoding)) {
    return(stats::formula(x$encoding$terms))
  }
  linear_model(x, pick_one(x, "formula", ...))$formula
}

# The default method would return the fit's list of models.
model.frame.l0bnb <- function(formula, ...) {
  fit <- with_data(formula, "model.frame", parent.frame())
  refitted(fit, pick_one(fit, "model.frame", ...))$model
}

tidy.l0bnb <- function(x, ...) {
  x <- current_format(x)
  models <- pick_by_dots(x, ...)
  rows <- rep(seq_along(models), column_counts(models) + x$intercept)
  with_intercept <- function(first, rest) function(model) c(if (x$intercept) first(model), model[[rest]])
  table <- data.frame(
    term = as.character(unlist(lapply(models, with_intercept(function(model) "(Intercept)", "selected")))),
    estimate = as.double(unlist(lapply(models, with_intercept(function(model) model$intercept, "coef")))),
    model = names(models)[rows],
    table_of(models)[rows, c("size", "k", "lambda_0", "lambda_2", "rank")],
    row.names = NULL
  )
  if (x$unit != "variable") {
    table$group <- as.character(unlist(lapply(models, with_intercept(function(model) NA, "column_groups"))))
  }
  table
}

glance.l0bnb <- function(x, ...) {
  x <- current_format(x)
  models <- pick_by_dots(x, ...)
  table <- table_of(models)
  columns <- c(
    size = "size", k = "k", lambda_0 = "lambda_0", lambda_2 = "lambda_2", r.squared = "r2", adj.r.squared = "adj_r2",
    cp = "cp", AIC = "aic", BIC = "bic", EBIC = "ebic", deviance = "deviance", gap = "gap", status = "status"
  )
  data.frame(
    model = names(models), stats::setNames(table[columns], names(columns)), nobs = x$weighted_rows,
    table[c("criterion", "objective", "rank", "distance", "akaike_weight")], null.deviance = table$null_deviance
  )
}

augment.l0bnb <- function(x, ..., newdata = NULL, newoffset = NULL, type.predict = "link", type.residuals = NULL) {
  x <- current_format(x)
  model <- list(pick_one(x, "augment", ...))
  check_choice(type.predict, "type.predict", c("link", "response", if (x$family == "binomial") "class"))
  if (is.null(newdata)) {
    if (!is.null(newoffset)) stop_input("newoffset needs new rows, as newdata")
    x <- with_data(x, "augment", parent.frame())
    table <- kept_variables(x, linear_model(x, model[[1]])$variables)
    table$.fitted <- c(on_scale(fitted_links(x, model), type.predict, x))
    table$.resid <- c(residuals_of(x, model, type.residuals))
    return(table)
  }
  table <- if (is_arrow(newdata)) arrow_as_r(newdata) else newdata
  fitted <- c(on_scale(new_links(x, model, table, newoffset), type.predict, x))
  if (is.null(x$encoding)) table <- as_new_table(table, x$columns)
  table <- as.data.frame(if (inherits(table, "Matrix")) as.matrix(table) else table)
  table$.fitted <- fitted
  table
}
