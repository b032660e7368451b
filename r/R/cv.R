# Cross-validation. A fold is the whole of x with the held-out rows at weight zero, so x is never
# copied, and the library centres and scales on the training rows alone.

cv.l0bnb <- function(x, ...) {
  check_lambda(...)
  rivals <- intersect(...names(), names(cv_fitting_advice))
  if (length(rivals) > 0) stop_unknown(rivals, cv_fitting_advice)
  UseMethod("cv.l0bnb", dispatch_object(x, ...))
}

cv.l0bnb.default <- function(x, y, nfolds = 10, foldid = NULL, ..., lambda_0 = NULL, lambda_2 = NULL, k = NULL,
                             max_nonzeros = NULL, weights = NULL, interactions = FALSE, include = NULL,
                             gap_tol = NULL, node_limit = NULL, final_node_limit = NULL, time_limit = NULL,
                             progress = NULL, callback = NULL, keep_data = TRUE) {
  check_flag(keep_data, "keep_data")
  call <- generic_call(match.call(), "cv.l0bnb")
  y <- as_response(y, "y")
  design <- as_design(x, interactions)
  design$call <- design$call %||% call
  if (!is.null(weights)) weights <- as_row_values(weights, "weights")
  if (!is.null(max_nonzeros) && !(is.null(lambda_0) && is.null(k))) {
    stop_input("give max_nonzeros or a grid of k or lambda_0, not both")
  }
  design$grid <- "cv"
  fit_with <- function(grid, ..., default_limit) {
    design$may_give_up <- default_limit
    l0bnb.default(
      design, y, lambda_0 = grid$lambda_0, lambda_2 = grid$lambda_2, k = grid$k, max_nonzeros = max_nonzeros,
      include = include, ...
    )
  }
  grid <- list(lambda_0 = lambda_0, k = k, lambda_2 = lambda_2 %||% cv_default("lambda_2"))
  folds <- cv_folds(design$shape[1], nfolds, foldid, weights)

  scores <- score_folds(design, y, folds, progress, function(weights, callback) {
    fit_with(
      grid, default_limit = is.null(node_limit), ...,
      weights = weights, gap_tol = gap_tol %||% cv_default("gap_tol"),
      node_limit = node_limit %||% cv_default("node_limit"), progress = FALSE, callback = callback, keep_data = FALSE
    )
  })
  final_fit <- function(point) {
    fit_with(
      point, default_limit = is.null(final_node_limit), ...,
      weights = weights, gap_tol = gap_tol, node_limit = final_node_limit %||% cv_default("final_node_limit"),
      time_limit = time_limit, progress = progress, callback = callback, keep_data = keep_data
    )
  }
  cv <- choose_models(scores, folds, final_fit, by_price = !is.null(lambda_0))
  if (keep_data) cv$fit <- keep_training_data(cv$fit, design, y, weights)
  cv
}

cv.l0bnb.formula <- function(formula, data, nfolds = 10, foldid = NULL, ..., subset, weights, na.action,
                             contrasts = NULL, intercept = NULL, interactions = FALSE, whole_terms = FALSE) {
  call <- generic_call(match.call(), "cv.l0bnb")
  given <- c(if (!missing(data)) list(data = data), if (!missing(na.action)) list(na.action = na.action))
  problem <- formula_problem(
    call, parent.frame(), formula, given, contrasts, intercept, interactions, whole_terms, foldid
  )
  naming_rows(problem$design$frame, cv.l0bnb.default(
    problem$design, problem$y, nfolds, problem$foldid, ...,
    weights = problem$weights, intercept = problem$intercept
  ))
}

cv_default <- function(name) {
  .Call(C_cv_default, name)
}

cv_folds <- function(n, nfolds, foldid, weights) {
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
    foldid <- replace(rep(1L, n), counted, sample(rep_len(seq_len(nfolds), sum(counted))))
  }
  foldid <- as_plain(single_column(foldid))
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
    loss <- colSums(folds$weights[rows] * errors^2) / sum(folds$weights[rows])
    cbind(as.data.frame(fit), loss, edge_warning = field_of(fit$models, "edge_warning"))
  }
  # A fit to one fold is nothing for the user to keep.
  tryCatch(lapply(seq_along(folds$held_out), score), interrupt = function(condition) {
    meter$clear()
    resume_interrupt(NULL)
  })
}

choose_models <- function(scores, folds, final_fit, by_price) {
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
  # With penalty_factor, the library's own grid is one of prices.
  given <- c("lambda_2", if (by_price || any(table$lambda_0 > 0)) "lambda_0", if (!anyNA(table$k)) "k")
  fits <- lapply(unique(index), function(row) final_fit(as.list(table[row, given])))
  fit <- fits[[1]]
  fit$models <- lapply(fits, function(one) one$models[[1]])[match(index, unique(index))]
  edge_warning <- setdiff(by_fold("edge_warning")[choice$best, ], "")
  if (length(edge_warning) > 0) warn("edge", "%s", edge_warning[1])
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
  warn("unproved", "%s", gsub("(Raise|raise|Set|set) node_limit", "\\1 final_node_limit", worst$gap_warning))
}
