# Cross-validation. A fold is the whole of x with the held-out rows at weight zero, so x is never
# copied, and the library centres and scales on the training rows alone.

cv.l0bnb <- function(x, ...) {
  UseMethod("cv.l0bnb", dispatch_object(x, ...))
}

cv.l0bnb.default <- function(x, y, nfolds = 10, foldid = NULL, ..., lambda_0 = NULL, lambda_2 = NULL, k = NULL,
                             max_nonzeros = NULL, weights = NULL, interactions = FALSE, include = NULL,
                             gap_tol = NULL, node_limit = NULL, final_node_limit = NULL, time_limit = NULL,
                             progress = NULL, callback = NULL) {
  call <- generic_call(match.call(), "cv.l0bnb")
  design <- as_design(x, interactions)
  design$call <- design$call %||% call
  y <- as_row_values(y, "y")
  include <- column_selection(include, "include", design)
  fit_with <- function(grid, ...) {
    l0bnb.default(design, y, lambda_0 = grid$lambda_0, lambda_2 = grid$lambda_2, k = grid$k, include = include, ...)
  }
  grid <- cv_grid(lambda_0, lambda_2, k, max_nonzeros, length(unique(include)), candidate_count(design$columns))
  folds <- cv_folds(design$shape[1], nfolds, foldid, weights)

  scores <- score_folds(design, y, folds, progress, function(weights, callback) {
    fit_with(
      grid, ...,
      weights = weights, gap_tol = gap_tol %||% cv_default("gap_tol"),
      node_limit = node_limit %||% cv_default("node_limit"), progress = FALSE, callback = callback
    )
  })
  final_fit <- function(point) {
    fit_with(
      point, ...,
      weights = weights, gap_tol = gap_tol, node_limit = final_node_limit %||% cv_default("final_node_limit"),
      time_limit = time_limit, progress = progress, callback = callback
    )
  }
  choose_models(scores, grid, folds, final_fit)
}

cv.l0bnb.formula <- function(formula, data, nfolds = 10, foldid = NULL, ..., subset, weights, na.action,
                             contrasts = NULL, intercept = NULL, interactions = FALSE) {
  call <- generic_call(match.call(), "cv.l0bnb")
  problem <- formula_problem(call, parent.frame(), contrasts, intercept, interactions, foldid)
  cv.l0bnb.default(
    problem$design, problem$y, nfolds, problem$foldid, ...,
    weights = problem$weights, intercept = problem$intercept
  )
}

cv_default <- function(name) {
  .Call(C_cv_default, name)
}

cv_grid <- function(lambda_0, lambda_2, k, max_nonzeros, included, candidates) {
  if (is.null(lambda_0) && is.null(k)) {
    max_nonzeros <- max_nonzeros %||% max(included, cv_default("max_nonzeros"))
    check_whole(max_nonzeros, "max_nonzeros", included)
    k <- seq(included, min(max_nonzeros, candidates))
  } else if (!is.null(max_nonzeros)) {
    stop_input("give max_nonzeros or a grid of k or lambda_0, not both")
  }
  list(lambda_0 = lambda_0, k = k, lambda_2 = lambda_2 %||% cv_default("lambda_2"))
}

cv_folds <- function(n, nfolds, foldid, weights) {
  weights <- if (is.null(weights)) rep(1, n) else as_row_values(weights, "weights")
  if (length(weights) != n) stop_input("x has %d rows but weights has %d values", n, length(weights))
  # The library cannot check these: a fold hides the weights of its own rows from it.
  unusable <- which(!is.finite(weights) | weights < 0)[1]
  if (!is.na(unusable)) stop_input("weights must be finite and at least 0: row %d has %g", unusable, weights[unusable])
  counted <- weights > 0
  if (sum(counted) < 2) stop_input("cross-validation needs at least two rows of positive weight")
  if (is.null(foldid)) {
    check_whole(nfolds, "nfolds", 2, sum(counted))
    foldid <- replace(rep(1L, n), counted, sample(rep_len(seq_len(nfolds), sum(counted))))
  }
  if (!is.atomic(foldid) || length(foldid) != n || anyNA(foldid)) {
    stop_input("foldid must name a fold for each of the %d rows", n)
  }
  held_out <- unname(split(which(counted), foldid[counted], drop = TRUE))
  if (length(held_out) < 2) stop_input("foldid must name at least two folds that have rows of positive weight")
  list(id = foldid, held_out = held_out, weights = weights)
}

# For each fold, the table of its fit with each model's held-out mean squared error as `loss`.
score_folds <- function(design, y, folds, progress, fit_fold) {
  meter <- new_meter(progress)
  on.exit(meter$clear())
  score <- function(fold) {
    rows <- folds$held_out[[fold]]
    stage <- sprintf("fold %d/%d", fold, length(folds$held_out))
    fit <- fit_fold(replace(folds$weights, rows, 0), function(state) meter$show(state, stage))
    errors <- predict_design(fit$models, design)[rows, , drop = FALSE] - y[rows]
    cbind(as.data.frame(fit), loss = colSums(folds$weights[rows] * errors^2) / sum(folds$weights[rows]))
  }
  # A fit to one fold is nothing for the user to keep.
  tryCatch(lapply(seq_along(folds$held_out), score), interrupt = function(condition) {
    meter$clear()
    resume_interrupt(NULL)
  })
}

choose_models <- function(scores, grid, folds, final_fit) {
  by_fold <- function(name) do.call(cbind, lapply(scores, `[[`, name))
  table <- scores[[1]][c("k", "lambda_0", "lambda_2")]
  table$size <- rowMeans(by_fold("size"))
  fold_weights <- vapply(folds$held_out, function(rows) sum(folds$weights[rows]), 0)
  choice <- .Call(C_cv_choose, by_fold("loss"), fold_weights, complexity_of(table))
  table$cvm <- choice$mean
  table$cvsd <- choice$standard_error
  table$proved <- as.integer(rowSums(by_fold("status") == "optimal"))
  table$max_gap <- apply(by_fold("gap"), 1, max)

  index <- c(min = choice$best, `1se` = choice$one_se)
  given <- names(grid)[lengths(grid) > 0]
  fits <- lapply(unique(index), function(row) final_fit(as.list(table[row, given])))
  fit <- fits[[1]]
  fit$models <- lapply(fits, function(one) one$models[[1]])[match(index, unique(index))]
  warn_unproved(fit)
  structure(
    list(
      table = table, index = index, fit = fit, loss = by_fold("loss"), status = by_fold("status"),
      foldid = folds$id, call = fit$call, format_version = format_version
    ),
    class = "cv.l0bnb"
  )
}

# k where that alone sets the size, else the mean size over the folds.
complexity_of <- function(table) {
  if (anyNA(table$k) || any(table$lambda_0 > 0)) table$size else table$k
}

warn_unproved <- function(fit) {
  unproved <- Filter(function(model) model$status != "optimal", fit$models)
  if (length(unproved) == 0) {
    return(invisible())
  }
  worst <- unproved[[which.max(field_of(unproved, "gap"))]]
  advice <- if (worst$status == "node_limit") " Raise final_node_limit to go further." else ""
  warning(warningCondition(
    sprintf("a chosen model is not proved optimal: its gap is %s (%s).%s", percent(worst$gap), worst$status, advice),
    class = "l0bnb_unproved_warning"
  ))
}
