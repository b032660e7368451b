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
                             progress = NULL, callback = NULL, keep_data = TRUE, family = "gaussian", offset = NULL,
                             type.measure = "deviance") {
  check_flag(keep_data, "keep_data")
  call <- generic_call(match.call(), "cv.l0bnb")
  response <- family_response(y, "y", family)
  measure <- measure_name(type.measure, response$family)
  design <- as_design(x, interactions)
  design$call <- design$call %||% call
  weights <- optional_row_values(weights, "weights")
  offset <- optional_row_values(offset, "offset")
  if (!is.null(max_nonzeros) && !(is.null(lambda_0) && is.null(k))) {
    stop_input("give max_nonzeros or a grid of k or lambda_0, not both")
  }
  design$grid <- "cv"
  fit_with <- function(grid, ..., default_limit) {
    design$may_give_up <- default_limit
    # Only the chosen models are the user's concern, and choose_models() speaks of those.
    suppressWarnings(classes = "l0bnb_separation_warning", l0bnb.default(
      design, response, lambda_0 = grid$lambda_0, lambda_2 = grid$lambda_2, k = grid$k, max_nonzeros = max_nonzeros,
      include = include, offset = offset, ...
    ))
  }
  grid <- list(lambda_0 = lambda_0, k = k, lambda_2 = lambda_2 %||% cv_default("lambda_2"))
  folds <- cv_folds(design$shape[1], nfolds, foldid, weights, response)
  check_classes_in_folds(folds, response, measure)

  held_out_losses <- function(models, rows) {
    links <- (predict_design(models, design) + (offset %||% 0))[rows, , drop = FALSE]
    mean_losses(response$family, measure, response$y[rows], links, folds$weights[rows])
  }
  scores <- score_folds(folds, progress, held_out_losses, function(weights, callback) {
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
  cv <- choose_models(scores, folds, final_fit, measure, by_price = !is.null(lambda_0))
  if (keep_data) cv$fit <- keep_training_data(cv$fit, design, response$y, weights, offset)
  cv
}

cv.l0bnb.formula <- function(formula, data, nfolds = 10, foldid = NULL, ..., subset, weights, na.action,
                             contrasts = NULL, intercept = NULL, interactions = FALSE, whole_terms = FALSE,
                             family = "gaussian", offset) {
  call <- generic_call(match.call(), "cv.l0bnb")
  given <- c(if (!missing(data)) list(data = data), if (!missing(na.action)) list(na.action = na.action))
  problem <- formula_problem(
    call, parent.frame(), formula, given, family, contrasts, intercept, interactions, whole_terms, foldid
  )
  naming_rows(problem$design$frame, cv.l0bnb.default(
    problem$design, problem$response, nfolds, problem$foldid, ...,
    weights = problem$weights, offset = problem$offset, intercept = problem$intercept
  ))
}

cv_default <- function(name) {
  .Call(C_cv_default, name)
}

measure_labels <- c(
  deviance = "Mean deviance", mse = "Mean squared error", mae = "Mean absolute error", class = "Error rate", auc = "AUC"
)

measure_name <- function(type.measure, family) {
  check_choice(type.measure, "type.measure", c(names(measure_labels), "default"))
  measure <- if (type.measure == "default") "deviance" else type.measure
  # Scoring two rows lets the library refuse a measure that the family lacks, before any fold is fitted.
  mean_losses(family, measure, c(0, 1), matrix(0, 2), c(1, 1))
  measure
}

measure_label <- function(cv) {
  measure_labels[[if (cv$type.measure == "deviance" && cv$fit$family == "gaussian") "mse" else cv$type.measure]]
}

# For each fold, the table of its fit with each model's mean held-out `loss`.
score_folds <- function(folds, progress, held_out_losses, fit_fold) {
  meter <- new_meter(progress)
  on.exit(meter$clear())
  score <- function(fold) {
    rows <- folds$held_out[[fold]]
    stage <- sprintf("fold %d/%d", fold, length(folds$held_out))
    fit <- fit_fold(replace(folds$weights, rows, 0), function(state) meter$show(state, stage))
    loss <- held_out_losses(fit$models, rows)
    cbind(as.data.frame(fit), loss, edge_warning = field_of(fit$models, "edge_warning"))
  }
  # A fit to one fold is nothing for the user to keep.
  tryCatch(lapply(seq_along(folds$held_out), score), interrupt = function(condition) {
    meter$clear()
    resume_interrupt(NULL)
  })
}

choose_models <- function(scores, folds, final_fit, measure, by_price) {
  by_fold <- function(name) do.call(cbind, lapply(scores, `[[`, name))
  table <- scores[[1]][c("k", "lambda_0", "lambda_2")]
  table$size <- rowMeans(by_fold("size"))
  fold_weights <- vapply(folds$held_out, function(rows) sum(folds$weights[rows]), 0)
  choice <- .Call(C_cv_choose, by_fold("loss"), fold_weights, complexity_of(table))
  # The library minimises one less the AUC, and glmnet's users expect the AUC itself.
  table$cvm <- if (measure == "auc") 1 - choice$mean else choice$mean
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
  warn_separated(fit$models, sprintf("s = %s", quoted(names(index))))
  structure(
    list(
      table = table, index = index, fit = fit, loss = by_fold("loss"), status = by_fold("status"),
      foldid = folds$id, call = fit$call, type.measure = measure, format_version = format_version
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
