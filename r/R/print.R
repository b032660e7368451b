# print() and summary() of a fit.

print.l0bnb <- function(x, digits = 4, ...) {
  print_call(x$call)
  print(format_table(as.data.frame(x), c("r2", "objective"), digits))
  print_caveats(x$models)
  invisible(x)
}

summary.l0bnb <- function(object, ...) {
  check_no_dots(...)
  structure(
    list(
      call = object$call, nobs = object$nobs, candidates = candidate_count(object$columns),
      na.action = object$na.action, table = as.data.frame(object), models = object$models,
      which = t(coef(object, nonzero = TRUE)[-1, , drop = FALSE] != 0),
      best = vapply(criteria, function(criterion) pick_models(object, criterion = criterion), 0L)
    ),
    class = "summary.l0bnb"
  )
}

print.summary.l0bnb <- function(x, digits = 4, ...) {
  print_call(x$call)
  print_data_size(x)
  print(format_table(x$table, c("r2", criteria), digits))
  cat("\nVariables:\n")
  labels <- format(model_labels(seq_along(x$models)))
  for (m in seq_along(x$models)) {
    selected <- encodeString(x$models[[m]]$selected)
    words <- if (length(selected) == 0) "(none)" else paste0(selected, rep(c(",", ""), c(length(selected) - 1, 1)))
    cat(words, fill = TRUE, labels = c(labels[m], rep(strrep(" ", nchar(labels[m])), length(words))))
  }
  cat("\nBest by ", toString(paste(toupper(names(x$best)), model_labels(x$best), sep = ": ")), "\n", sep = "")
  print_caveats(x$models)
  invisible(x)
}

# A call made by do.call() holds the data itself.
print_call <- function(call) {
  lines <- deparse(call, width.cutoff = 70L, nlines = 5L)
  if (length(lines) == 5) lines[5] <- "    ..."
  cat("Call: ", paste(lines, collapse = "\n"), "\n\n", sep = "")
}

print_data_size <- function(summary) {
  dropped <- stats::naprint(summary$na.action)
  cat(
    format(summary$nobs, big.mark = ","), " rows", if (nzchar(dropped)) paste0(" (", dropped, ")"), ", ",
    format(summary$candidates, big.mark = ",", scientific = FALSE), " candidate columns\n\n",
    sep = ""
  )
}

# The settings that tell the models apart, then `measures`, then the state of each proof.
format_table <- function(table, measures, digits, always = NULL) {
  if (nrow(table) == 0) {
    return(table["size"])
  }
  settings <- c(
    if (!all(is.na(table$k))) "k", if (any(table$lambda_0 > 0)) "lambda_0",
    if (length(unique(table$lambda_2)) > 1) "lambda_2" else always
  )
  shown <- table[c(settings, "size", measures)]
  lambdas <- setdiff(settings, "k")
  shown[lambdas] <- lapply(shown[lambdas], function(values) sprintf("%.*g", as.integer(digits), values))
  shown[measures] <- lapply(shown[measures], function(values) format(zapsmall(values, 12), digits = digits))
  shown$gap <- percent(table$gap)
  shown$status <- table$status
  row.names(shown) <- model_labels(seq_len(nrow(shown)))
  shown
}

print_caveats <- function(models) {
  caveats <- c(
    if (any(field_of(models, "at_bound"))) {
      "A coefficient sits on big_m, so the proof may not cover larger coefficients."
    },
    setdiff(field_of(models, "note"), "")
  )
  for (caveat in caveats) writeLines(c("", strwrap(paste("Note:", caveat))))
}
