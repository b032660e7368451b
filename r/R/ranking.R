# Fits by a criterion, and lists of runners-up.

has_criterion <- function(models) {
  any(nzchar(field_of(models, "criterion")))
}

has_runners_up <- function(models) {
  any(field_of(models, "rank") > 1)
}

# A number is the price of a coefficient.
criterion_label <- function(model) {
  if (model$criterion %in% names(criteria)) {
    return(criteria[[model$criterion]])
  }
  misfit <- if (model$family == "gaussian") "n log(RSS/n)" else "deviance"
  sprintf("%s + %.4g per coefficient", misfit, as.double(model$criterion))
}

# A criterion can be of either sign, so its gap is a plain difference.
format_gap <- function(gap, by_criterion) {
  if (by_criterion) sprintf("%.2f", gap) else sprintf("%.2f%%", 100 * gap)
}

# What a model is chosen from: its groups where there are any, else its columns.
units_of <- function(model) {
  if (is.null(model$column_groups)) model$selected else model$selected_groups
}

# For each of a model's columns, a key to its unit. Names of columns need not be distinct, as labels of groups are.
unit_keys <- function(model) {
  model$column_groups %||% model$support
}

# The units that any of the models uses, in the order in which they first appear, as keys with names.
used_units <- function(models) {
  keys <- unlist(lapply(models, unit_keys), use.names = FALSE)
  names <- unlist(lapply(models, function(model) model$column_groups %||% model$selected), use.names = FALSE)
  stats::setNames(keys, names)[!duplicated(keys)]
}

# A list for each point of the grid.
ranked_lists <- function(fit) {
  unname(split(all_models(fit)[model_labels(seq_along(fit$models))], cumsum(field_of(fit$models, "rank") == 1)))
}

# How much of a list's Akaike weight lies with the models that use each of `units`.
unit_weights <- function(models, units) {
  shares <- lapply(models, function(model) model$akaike_weight * units %in% unit_keys(model))
  stats::setNames(Reduce(`+`, shares), names(units))
}

# A row for each list, or NULL for a fit that has no such weights.
variable_weights <- function(fit) {
  if (!has_criterion(fit$models) || !has_runners_up(fit$models)) {
    return(NULL)
  }
  lists <- ranked_lists(fit)
  weights <- do.call(rbind, lapply(lists, unit_weights, used_units(fit$models)))
  if (length(lists) > 1) rownames(weights) <- vapply(lists, function(models) paste("k =", models[[1]]$k), "")
  weights[, order(-round(colSums(weights), 10)), drop = FALSE]
}
