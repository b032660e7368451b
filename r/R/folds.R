# The folds of cross-validation.

cv_folds <- function(n, nfolds, foldid, weights, response) {
  weights <- weights %||% rep(1, n)
  if (length(weights) != n) stop_input("x has %d rows but weights has %d values", n, length(weights))
  # The library cannot check these: a fold hides the weights of its own rows from it.
  unusable <- which(!is.finite(weights) | weights < 0)[1]
  if (!is.na(unusable)) stop_input("weights must be finite and at least 0: row %d has %g", unusable, weights[unusable])
  counted <- weights > 0
  if (sum(counted) < 2) stop_input("cross-validation needs at least two rows of positive weight")
  if (is.null(foldid)) {
    nfolds <- as_plain(nfolds)
    check_whole(nfolds, "nfolds", 2, sum(counted))
    classes <- if (response$family == "binomial") response$y[which(counted)]
    foldid <- replace(rep(1L, n), counted, random_folds(nfolds, sum(counted), classes))
  }
  foldid <- as_plain(single_column(foldid))
  if (!is.atomic(foldid) || length(foldid) != n || anyNA(foldid)) {
    stop_input("foldid must name a fold for each of the %d rows", n)
  }
  held_out <- unname(split(which(counted), foldid[counted], drop = TRUE))
  if (length(held_out) < 2) stop_input("foldid must name at least two folds that have rows of positive weight")
  list(id = foldid, held_out = held_out, weights = weights)
}

# Dealing out one class after the other gives each fold its share of both, and of all rows, to within one.
random_folds <- function(nfolds, count, classes) {
  dealt <- rep_len(seq_len(nfolds), count)
  if (is.null(classes)) sample(dealt) else replace(dealt, order(classes, sample(count)), dealt)
}

# The library would refuse these too, but it knows neither the fold nor the name of the class.
check_classes_in_folds <- function(folds, response, measure) {
  if (length(response$classes) != 2 || length(response$y) != length(folds$id) || anyNA(response$y)) {
    return(invisible())
  }
  counts <- vapply(folds$held_out, function(rows) tabulate(response$y[rows] + 1, 2), integer(2))
  labels <- encodeString(as.character(folds$id[vapply(folds$held_out, min, 0L)]))
  for (class in which(rowSums(counts) > 0)) {
    check_class_counts(counts[class, ], quoted(as.character(response$classes[class])), labels, measure)
  }
}

# `counts` has the number of rows of one class in each fold.
check_class_counts <- function(counts, class, fold_labels, measure) {
  total <- sum(counts)
  if (total == 1) stop_input("the class %s has only one row, and cross-validation needs two of each class", class)
  if (max(counts) == total) {
    stop_input(
      "fold %s holds all %d rows of the class %s, which leaves none to fit to. %s", fold_labels[which.max(counts)],
      total, class, "Spread them over the folds, as happens without foldid"
    )
  }
  if (measure == "auc" && min(counts) == 0) {
    stop_input(
      "fold %s has none of the %d rows of the class %s, so it has no AUC. %s", fold_labels[which.min(counts)],
      total, class, "Use fewer folds, with that class in each, or type.measure = \"deviance\""
    )
  }
}
