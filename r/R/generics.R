# The generics that R's linear models answer. Their dots pick models, as the arguments of coef() do.

fitted.l0bnb <- function(object, ...) {
  object <- with_data(object, "fitted", parent.frame())
  stats::napredict(object$na.action, vector_if_one(fitted_values(object, pick_by_dots(object, ...))))
}

residuals.l0bnb <- function(object, type = "response", ...) {
  check_choice(type, "type", c("response", "working", "pearson", "deviance"))
  object <- with_data(object, "residuals", parent.frame())
  # The y that is kept has had any offset taken off.
  fitted <- fitted_values(object, pick_by_dots(object, ...), with_offset = FALSE)
  scale <- if (type %in% c("pearson", "deviance")) sqrt(object$kept$weights %||% 1) else 1
  stats::naresid(object$na.action, vector_if_one(scale * (object$kept$y - fitted)))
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
  unnamed_if_one(vapply(pick_by_dots(current_format(object), ...), `[[`, 0, "rss"))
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
  unnamed_if_one(sqrt(field_of(models, "rss") / residual_freedom(object, models)))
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
  as_lm(fit, pick_one(fit, "model.frame", ...))$model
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
    cp = "cp", AIC = "aic", BIC = "bic", EBIC = "ebic", deviance = "rss", gap = "gap", status = "status"
  )
  data.frame(
    model = names(models), stats::setNames(table[columns], names(columns)), nobs = x$weighted_rows,
    table[c("criterion", "objective", "rank", "distance", "akaike_weight")]
  )
}
