# Reading the models of a fit: their table, picking among them, and their coefficients.

criteria <- c("aic", "bic", "ebic")

field_of <- function(models, name) {
  unlist(lapply(models, `[[`, name))
}

sizes_of <- function(models) {
  lengths(lapply(models, `[[`, "support"))
}

as.data.frame.l0bnb <- function(x, row.names = NULL, optional = FALSE, ...) {
  check_format(x)
  fields <- c(
    "k", "lambda_0", "lambda_2", "rss", "r2", criteria, "objective", "lower_bound", "gap", "status",
    "at_bound", "nodes", "seconds"
  )
  table <- list2DF(c(list(size = sizes_of(x$models)), sapply(fields, field_of, models = x$models, simplify = FALSE)))
  row.names(table) <- row.names
  table
}

# The positions of the models that fit every given selector, in the order asked for.
pick_models <- function(fit, k = NULL, lambda_0 = NULL, lambda_2 = NULL, which = NULL, criterion = NULL) {
  table <- as.data.frame(fit)
  picked <- seq_len(nrow(table))
  if (!is.null(which)) {
    if (!is.numeric(which) || length(which) == 0 || !all(which %in% picked)) {
      stop_input("which must hold positions from 1 to %d", length(picked))
    }
    picked <- as.integer(which)
  }
  picked <- pick_by_value(picked, table$lambda_2, lambda_2, "lambda_2")
  picked <- pick_by_value(picked, table$lambda_0, lambda_0, "lambda_0")
  picked <- pick_by_value(picked, ifelse(is.na(table$k), table$size, table$k), k, "k")
  if (!is.null(criterion)) {
    check_choice(criterion, "criterion", criteria)
    picked <- picked[order(table[[criterion]][picked], table$size[picked])[1]]
  }
  picked
}

pick_by_value <- function(picked, values, wanted, name) {
  if (is.null(wanted)) {
    return(picked)
  }
  if (!is.numeric(wanted) || length(wanted) == 0 || !all(is.finite(wanted))) stop_input("%s must be numbers", name)
  values <- values[picked]
  unlist(lapply(wanted, function(value) {
    # A value copied from print(), which shows four digits, picks its model.
    matches <- values == value
    if (!any(matches) && name != "k") matches <- abs(values - value) <= 5e-4 * value
    if (!any(matches)) {
      stop_input(
        "no model has %s = %s, and models are never interpolated. There are: %s",
        name, format(value), listed(unique(signif(values, 4)))
      )
    }
    picked[matches]
  }))
}

model_labels <- function(picked) {
  sprintf("m%d", picked)
}

used_candidates <- function(models) {
  sort(unique(field_of(models, "support")))
}

# A row for each of `candidates` and a column for each model.
slopes_of <- function(models, candidates) {
  slopes <- matrix(0, length(candidates), length(models))
  cells <- cbind(match(field_of(models, "support"), candidates), rep(seq_along(models), sizes_of(models)))
  slopes[cells] <- field_of(models, "coef")
  slopes
}

coef.l0bnb <- function(object, k = NULL, lambda_0 = NULL, lambda_2 = NULL, which = NULL, criterion = NULL,
                       nonzero = FALSE, ...) {
  check_no_dots(...)
  check_flag(nonzero, "nonzero")
  picked <- pick_models(object, k, lambda_0, lambda_2, which, criterion)
  models <- object$models[picked]
  candidates <- if (nonzero) used_candidates(models) else seq_len(candidate_count(object$columns))
  coefficients <- rbind(field_of(models, "intercept"), slopes_of(models, candidates))
  dimnames(coefficients) <- list(c("(Intercept)", candidate_names(object$columns, candidates)), model_labels(picked))
  coefficients
}
