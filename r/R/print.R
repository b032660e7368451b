# print() and summary() of a fit.

print.l0bnb <- function(x, digits = 4, ...) {
  fit <- current_format(x)
  print_call(fit$call)
  if (!is.null(fit$na.action)) print_data_size(data_size(fit))
  print_legend(legend_of(fit))
  print(format_table(table_of(fit$models), c(fit_measures(fit$family), "objective"), digits))
  if (has_criterion(fit$models)) print_variables(fit$models, fit$unit)
  print_variable_weights(variable_weights(fit), fit$unit)
  print_caveats(fit$models)
  invisible(x)
}

fit_measures <- function(family) {
  c(if (family != "gaussian") "deviance", "r2")
}

# What the columns of the table mean, where that is not the usual.
legend_of <- function(fit) {
  c(
    family_legend(fit),
    if (has_criterion(fit$models)) {
      sprintf(
        "The objective is %s%s, and the gap is in its units.", criterion_label(fit$models[[1]]),
        if (fit$has_prices) " with each price times its penalty_factor" else ""
      )
    },
    if (fit$unit != "variable") sprintf("Sizes count %ss.", fit$unit)
  )
}

print_legend <- function(legend) {
  if (length(legend) > 0) writeLines(c(strwrap(paste(legend, collapse = " ")), ""))
}

print_variables <- function(models, unit) {
  cat("\n", switch(unit, variable = "Variables", term = "Terms", group = "Groups"), ":\n", sep = "")
  labels <- format(model_labels(seq_along(models)))
  for (m in seq_along(models)) {
    selected <- encodeString(units_of(models[[m]]))
    words <- if (length(selected) == 0) "(none)" else paste0(selected, rep(c(",", ""), c(length(selected) - 1, 1)))
    cat(words, fill = TRUE, labels = c(labels[m], rep(strrep(" ", nchar(labels[m])), length(words))))
  }
}

print_variable_weights <- function(weights, unit) {
  if (length(weights) == 0) {
    return(invisible())
  }
  cat(sprintf("\nAkaike weight of the models with each %s. It covers the list alone, not all models:\n", unit))
  shown <- array(sprintf("%.2f", weights), dim(weights), dimnames(weights))
  print(if (nrow(shown) == 1) stats::setNames(c(shown), colnames(shown)) else shown, quote = FALSE, right = TRUE)
}

data_size <- function(fit) {
  list(nobs = fit$nobs, candidates = candidate_count(fit$columns), na.action = fit$na.action,
       incomplete = fit$incomplete, weightless = fit$nobs - fit$weighted_rows)
}

summary.l0bnb <- function(object, ...) {
  check_no_dots(...)
  object <- current_format(object)
  rivals <- all_models(object)
  best <- vapply(names(criteria), best_position, 0L, models = rivals)
  report <- list(
    table = table_of(object$models), models = object$models,
    which = membership(object), best = best - !is.null(object$empty), variable_weights = variable_weights(object),
    family = object$family, unit = object$unit, legend = legend_of(object), split_terms = split_terms(object),
    edge_warnings = vapply(best[!is.na(best)], function(position) rivals[[position]]$edge_warning, "")
  )
  structure(c(list(call = object$call), data_size(object), report), class = "summary.l0bnb")
}

# A row for each model and a column for each candidate in use. A chosen column's coefficient may be zero.
membership <- function(fit) {
  candidates <- used_candidates(fit$models)
  uses <- as.logical(unlist(lapply(fit$models, function(model) candidates %in% model$support)))
  labels <- list(model_labels(seq_along(fit$models)), candidate_names(fit$columns, candidates))
  matrix(uses, length(fit$models), length(candidates), byrow = TRUE, dimnames = labels)
}

print.summary.l0bnb <- function(x, digits = 4, ...) {
  # A summary that was saved before format 3 has no family.
  family <- x$family %||% "gaussian"
  print_call(x$call)
  print_data_size(x)
  print_legend(x$legend)
  # Another criterion's best model need not be among those that one criterion found.
  by_criterion <- has_criterion(x$models)
  best <- x$best[!is.na(x$best)]
  measures <- intersect(c("adj_r2", if (!by_criterion) c("cp", "aic", "bic", "ebic")), names(best))
  print(format_table(x$table, c(fit_measures(family), measures, if (by_criterion) "objective"), digits))
  print_variables(x$models, x$unit %||% "variable")
  print_variable_weights(x$variable_weights, x$unit)
  if (!by_criterion) {
    cat("\nBest by ", toString(paste(criteria[names(best)], model_labels(best), sep = ": ")), "\n", sep = "")
    if (any(best == 0)) cat("m0 is the model with no variables but those that must be included.\n")
  }
  others <- c(ridge_caveat(x, family), width_caveat(x), edge_caveats(x$edge_warnings), split_caveat(x$split_terms))
  print_caveats(x$models, others)
  invisible(x)
}

# A criterion counts coefficients, where k and lambda_0 count groups.
width_caveat <- function(summary) {
  if (!has_criterion(summary$models) && any(column_counts(summary$models) > summary$table$size)) {
    sprintf(
      "A %s may have several columns, so a model that is not listed may be better by a criterion. %s",
      summary$unit, "To search for it, fit with criterion = \"bic\", \"aic\" or \"ebic\"."
    )
  }
}

split_caveat <- function(terms) {
  if (length(terms) > 0) {
    sprintf(
      "A model has only some of the columns of %s. Set whole_terms = TRUE to keep each term whole.",
      listed(encodeString(terms), 5)
    )
  }
}

# A fit from format 1, which has no adjusted R squared, has the criteria of its shrunken coefficients.
ridge_caveat <- function(summary, family) {
  is_gaussian <- family == "gaussian"
  if (any(summary$table$lambda_2 > 0) && !(is_gaussian && all(is.na(summary$table$adj_r2)))) {
    paste(
      "A ridge (lambda_2) shrinks the coefficients and bears on which variables are best. The criteria are those of",
      if (is_gaussian) "least squares" else "glm",
      "on the same variables. For classical best subsets, set lambda_2 = 0."
    )
  }
}

edge_caveats <- function(warnings) {
  vapply(setdiff(warnings, ""), function(warning) {
    sprintf("For %s: %s", toString(criteria[names(warnings)[warnings == warning]]), warning)
  }, "")
}

# A call made by do.call() holds the data itself.
print_call <- function(call) {
  lines <- deparse(call, width.cutoff = 70L, nlines = 5L)
  if (length(lines) == 5) lines[5] <- "    ..."
  cat("Call: ", paste(lines, collapse = "\n"), "\n\n", sep = "")
}

print_data_size <- function(size) {
  dropped <- stats::naprint(size$na.action)
  if (nzchar(dropped) && length(size$incomplete) > 0) {
    dropped <- paste0(dropped, ": ", describe_missing(size$incomplete))
  }
  remarks <- c(dropped[nzchar(dropped)], if (isTRUE(size$weightless > 0)) paste(size$weightless, "of weight zero"))
  cat(
    format(size$nobs, big.mark = ","), " rows",
    if (length(remarks) > 0) sprintf(" (%s)", paste(remarks, collapse = "; ")),
    ", ", format(size$candidates, big.mark = ",", scientific = FALSE), " candidate columns\n\n",
    sep = ""
  )
}

# The settings, then `measures`, then the state of each proof.
format_table <- function(table, measures, digits) {
  if (nrow(table) == 0) {
    return(table["size"])
  }
  by_criterion <- any(nzchar(table$criterion))
  is_ranked <- any(table$rank > 1)
  lambdas <- c(if (any(table$lambda_0 > 0)) "lambda_0", if (!by_criterion) "lambda_2")
  measures <- c(measures, if (is_ranked) "distance")
  shown <- table[c(if (!all(is.na(table$k))) "k", lambdas, if (is_ranked) "rank", "size", measures)]
  shown[lambdas] <- lapply(shown[lambdas], function(values) sprintf("%.*g", as.integer(digits), values))
  shown[measures] <- lapply(shown[measures], function(values) format_measure(values, digits))
  if (by_criterion) {
    # Only differences in a criterion matter, so it has the same decimals however large it is.
    in_units <- intersect(c("objective", "distance"), measures)
    shown[in_units] <- lapply(table[in_units], formatC, format = "f", digits = max(0, digits - 2))
    if (is_ranked) shown$weight <- sprintf("%.3f", table$akaike_weight)
  }
  shown$gap <- format_gap(table$gap, by_criterion)
  shown$status <- table$status
  row.names(shown) <- model_labels(seq_len(nrow(shown)))
  shown
}

# Decimals follow the largest value, so that one near zero does not widen the column.
format_measure <- function(values, digits) {
  largest <- max(0, abs(values[is.finite(values)]))
  if (largest > 1) values <- round(values, max(1, digits - ceiling(log10(largest))))
  format(replace(values, abs(values) < 1e-12 * largest, 0), digits = digits)
}

print_caveats <- function(models, others = NULL) {
  caveats <- c(
    if (any(field_of(models, "at_bound"))) {
      "A coefficient sits on big_m, so the proof may not cover larger coefficients."
    },
    setdiff(field_of(models, "note"), ""),
    others
  )
  for (caveat in caveats) writeLines(c("", strwrap(paste("Note:", caveat))))
}
