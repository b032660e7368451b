# print() and summary() of a fit.

print.l0bnb <- function(x, digits = 4, ...) {
  fit <- current_format(x)
  print_call(fit$call)
  if (!is.null(fit$na.action)) print_data_size(data_size(fit))
  print(format_table(table_of(fit$models), c("r2", "objective"), digits))
  print_caveats(fit$models)
  invisible(x)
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
    which = t(coef(object, nonzero = TRUE)[-1, , drop = FALSE] != 0), best = best - !is.null(object$empty),
    edge_warnings = vapply(best[!is.na(best)], function(position) rivals[[position]]$edge_warning, "")
  )
  structure(c(list(call = object$call), data_size(object), report), class = "summary.l0bnb")
}

print.summary.l0bnb <- function(x, digits = 4, ...) {
  print_call(x$call)
  print_data_size(x)
  best <- x$best[!is.na(x$best)]
  print(format_table(x$table, c("r2", intersect(c("adj_r2", "cp", "aic", "bic", "ebic"), names(best))), digits))
  cat("\nVariables:\n")
  labels <- format(model_labels(seq_along(x$models)))
  for (m in seq_along(x$models)) {
    selected <- encodeString(x$models[[m]]$selected)
    words <- if (length(selected) == 0) "(none)" else paste0(selected, rep(c(",", ""), c(length(selected) - 1, 1)))
    cat(words, fill = TRUE, labels = c(labels[m], rep(strrep(" ", nchar(labels[m])), length(words))))
  }
  cat("\nBest by ", toString(paste(criteria[names(best)], model_labels(best), sep = ": ")), "\n", sep = "")
  if (any(best == 0)) cat("m0 is the model with no variables but those that must be included.\n")
  print_caveats(x$models, c(ridge_caveat(x), edge_caveats(x$edge_warnings)))
  invisible(x)
}

# A fit from format 1, which has no adjusted R squared, has the criteria of its shrunken coefficients.
ridge_caveat <- function(summary) {
  if (any(summary$table$lambda_2 > 0) && !all(is.na(summary$table$adj_r2))) {
    paste(
      "A ridge (lambda_2) shrinks the coefficients and bears on which variables are best. The criteria are those of",
      "least squares on the same variables. For classical best subsets, set lambda_2 = 0."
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
  settings <- c(if (!all(is.na(table$k))) "k", if (any(table$lambda_0 > 0)) "lambda_0", "lambda_2")
  shown <- table[c(settings, "size", measures)]
  lambdas <- setdiff(settings, "k")
  shown[lambdas] <- lapply(shown[lambdas], function(values) sprintf("%.*g", as.integer(digits), values))
  shown[measures] <- lapply(shown[measures], function(values) format_measure(values, digits))
  shown$gap <- percent(table$gap)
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
