# Reading the models of a fit: their table, picking among them, and their coefficients.

# Each criterion's label. All but adjusted R squared are best where they are least.
criteria <- c(aic = "AIC", bic = "BIC", ebic = "EBIC", cp = "Cp", adj_r2 = "adjusted R2")

field_of <- function(models, name) {
  unlist(lapply(models, `[[`, name), use.names = FALSE)
}

# As k counts: groups where there are any.
sizes_of <- function(models) {
  vapply(models, `[[`, 0L, "size")
}

column_counts <- function(models) {
  lengths(lapply(models, `[[`, "support"))
}

# The empty model stands beside the grid's, at position 0, so that a criterion can always choose it.
all_models <- function(fit) {
  models <- stats::setNames(fit$models, model_labels(seq_along(fit$models)))
  if (is.null(fit$empty)) models else c(list(m0 = fit$empty), models)
}

as.data.frame.l0bnb <- function(x, row.names = NULL, optional = FALSE, ...) {
  `row.names<-`(table_of(current_format(x)$models), row.names)
}

table_of <- function(models) {
  fields <- c(
    "k", "lambda_0", "lambda_2", "rss", "r2", "aic", "bic", "ebic", "objective", "lower_bound", "gap", "status",
    "at_bound", "nodes", "seconds", "cp", "adj_r2", "criterion", "rank", "distance", "akaike_weight",
    "deviance", "null_deviance", "separated"
  )
  list2DF(c(list(size = unname(sizes_of(models))), sapply(fields, field_of, models = models, simplify = FALSE)))
}

# The models that fit every given selector, in the order asked for and named by their labels.
pick_models <- function(fit, k = NULL, lambda_0 = NULL, lambda_2 = NULL, which = NULL, criterion = NULL, rank = NULL) {
  picked <- seq_along(fit$models)
  which <- as_plain(which)
  if (!is.null(which)) {
    if (!is.numeric(which) || length(which) == 0 || !all(which %in% c(if (!is.null(fit$empty)) 0, picked))) {
      stop_input("which must hold positions from 1 to %d", length(picked))
    }
    picked <- as.integer(which)
  }
  models <- all_models(fit)[model_labels(picked)]
  models <- pick_by_value(models, field_of(models, "lambda_2"), lambda_2, "lambda_2")
  models <- pick_by_value(models, field_of(models, "lambda_0"), lambda_0, "lambda_0")
  limits <- field_of(models, "k")
  models <- pick_by_value(models, ifelse(is.na(limits), sizes_of(models), limits), k, "k")
  models <- pick_by_value(models, field_of(models, "rank"), rank, "rank")
  if (is.null(criterion)) {
    return(models)
  }
  if (is.null(c(k, lambda_0, which)) && !is.null(fit$empty)) models <- c(all_models(fit)[1], models)
  choose_by(models, criterion)
}

pick_by_dots <- function(fit, ...) {
  names <- setdiff(...names(), c("", NA, names(formals(pick_models))[-1]))
  if (length(names) > 0) stop_unknown(names, selector_advice)
  if (any(vapply(list(...), is.data.frame, NA))) stop_unknown("data", selector_advice)
  pick_models(fit, ...)
}

# A list of runners-up stands for its best model, unless the user says which.
pick_one <- function(fit, user, ...) {
  models <- pick_by_dots(fit, ...)
  is_first <- field_of(models, "rank") == 1
  if (sum(is_first) == 1 && !any(c("which", "rank") %in% ...names())) models <- models[is_first]
  if (length(models) != 1) {
    selectors <- "k, lambda_0, lambda_2, which, rank or criterion"
    stop_input("%s needs one model, not %d: pick it with %s", user, length(models), selectors)
  }
  models[[1]]
}

choose_by <- function(models, criterion) {
  check_choice(criterion, "criterion", names(criteria))
  check_criterion_applies(models, criterion)
  best <- models[best_position(models, criterion)]
  if (is.null(best[[1]])) {
    needs <- if (criterion == "cp") ", which needs more rows than columns, and lambda_2 = 0 beyond 160 columns" else ""
    stop_input("no model has a value of %s%s: see ?summary.l0bnb", criteria[[criterion]], needs)
  }
  if (nzchar(best[[1]]$edge_warning)) warn("edge", "%s", best[[1]]$edge_warning)
  best
}

check_criterion_applies <- function(models, criterion) {
  family <- setdiff(field_of(models, "family"), "gaussian")
  if (criterion %in% c("cp", "adj_r2") && length(family) > 0) {
    stop_input(
      "%s belongs to least squares: for family %s, use \"aic\", \"bic\" or \"ebic\"",
      criteria[[criterion]], quoted(family)
    )
  }
}

# The smaller model wins a tie. NA where no model has a value.
best_position <- function(models, criterion) {
  values <- as.double(field_of(models, criterion))
  order(if (criterion == "adj_r2") -values else values, sizes_of(models), na.last = NA)[1]
}

pick_by_value <- function(models, values, wanted, name) {
  if (is.null(wanted)) {
    return(models)
  }
  wanted <- as_plain(wanted)
  if (!is.numeric(wanted) || length(wanted) == 0 || !all(is.finite(wanted))) stop_input("%s must be numbers", name)
  models[unlist(lapply(wanted, function(value) {
    # A value copied from print(), which shows four digits, picks its model.
    matches <- values == value
    if (!any(matches) && startsWith(name, "lambda")) matches <- abs(values - value) <= 5e-4 * value
    if (!any(matches)) {
      stop_input(
        "no model has %s = %s, and models are never interpolated. There are: %s",
        name, format(value), listed(unique(signif(values, 4)))
      )
    }
    which(matches)
  }))]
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
  cells <- cbind(match(field_of(models, "support"), candidates), rep(seq_along(models), column_counts(models)))
  slopes[cells] <- field_of(models, "coef")
  slopes
}

coef.l0bnb <- function(object, k = NULL, lambda_0 = NULL, lambda_2 = NULL, which = NULL, criterion = NULL,
                       nonzero = FALSE, ..., rank = NULL, lambda) {
  check_no_dots(..., .advice = selector_advice)
  if (!missing(lambda)) check_no_dots(lambda = lambda, .advice = selector_advice)
  check_flag(nonzero, "nonzero")
  models <- pick_models(current_format(object), k, lambda_0, lambda_2, which, criterion, rank)
  candidates <- if (nonzero) used_candidates(models) else seq_len(candidate_count(object$columns))
  coefficients <- rbind(field_of(models, "intercept"), slopes_of(models, candidates))
  dimnames(coefficients) <- list(c("(Intercept)", candidate_names(object$columns, candidates)), names(models))
  coefficients
}
