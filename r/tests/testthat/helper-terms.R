births <- function() {
  skip_if_not_installed("MASS")
  data <- MASS::birthwt[c("bwt", "age", "lwt", "race", "smoke", "ht", "ui", "ftv")]
  data$race <- factor(data$race, labels = c("white", "black", "other"))
  data$ftv <- factor(pmin(data$ftv, 2))
  data
}

all_subsets <- function(values) {
  unlist(lapply(0:length(values), function(size) combn(values, size, simplify = FALSE)), recursive = FALSE)
}

set_names <- function(sets) {
  vapply(sets, function(set) paste(sort(set), collapse = " "), "")
}

# The sets that a fit lists, as text.
listed_sets <- function(fit, field = "selected") {
  set_names(lapply(fit$models, `[[`, field))
}

# Whether each member of a set has the members that `needs` lists for it.
is_closed <- function(set, needs) {
  all(unlist(needs[intersect(set, names(needs))]) %in% set)
}

# An lm for each set of a formula's terms, on the columns that the whole formula gives them.
term_fits <- function(formula, data, weights = NULL) {
  x <- model.matrix(formula, data)
  labels <- labels(terms(formula))
  sets <- all_subsets(labels)
  fits <- lapply(sets, function(set) {
    columns <- x[, attr(x, "assign") %in% c(0, match(set, labels))]
    lm(y ~ 0 + columns, list(y = model.frame(formula, data)[[1]], columns = columns), weights = weights)
  })
  list(sets = sets, fits = setNames(fits, set_names(sets)))
}
