# The layout of a saved fit. A release that changes it raises the version, and converts older fits here.

format_version <- 3L

# Every method passes its fit or cross-validated fit through this first.
current_format <- function(fit) {
  if (!is_number(fit$format_version)) stop_input("this is not a fit from l0bnb: it has no format version")
  if (fit$format_version > format_version) {
    stop_input(
      "this fit was saved in format %s, and this release of l0bnb reads formats up to %d: upgrade the package",
      fit$format_version, format_version
    )
  }
  if (inherits(fit, "cv.l0bnb")) {
    fit$fit <- current_format(fit$fit)
    if (fit$format_version < 3) fit$type.measure <- "deviance"
  } else {
    if (fit$format_version == 1) fit <- from_format_1(fit)
    if (is.null(fit$unit)) fit <- with_ranks(fit)
    if (fit$format_version < 3) fit <- from_format_2(fit)
  }
  fit$format_version <- format_version
  fit
}

# Format 1 has no data, no empty model and no count of rows of weight zero. Its criteria stay as they were.
from_format_1 <- function(fit) {
  fit$models <- lapply(fit$models, c, list(cp = NA_real_, adj_r2 = NA_real_, edge_warning = "", gap_warning = ""))
  fit$intercept <- any(field_of(fit$models, "intercept") != 0)
  fit$weighted_rows <- fit$nobs
  fit
}

# A fit with no `unit` has no criterion, runners-up, groups or prices.
with_ranks <- function(fit) {
  ranked <- function(model) {
    c(model, list(
      size = length(model$support), criterion = "", selected_groups = character(), rank = 1L, distance = 0,
      akaike_weight = NaN
    ))
  }
  fit <- with_each_model(fit, ranked)
  fit[c("unit", "whole_terms", "has_prices")] <- list("variable", FALSE, FALSE)
  fit
}

# Format 2 is least squares alone. The y that it keeps has had a formula's offset taken off.
from_format_2 <- function(fit) {
  fit <- with_each_model(fit, function(model) {
    # An exact fit's r2 does not tell what there was to explain.
    total <- if (isTRUE(model$r2 < 1 - 1e-9)) model$rss / (1 - model$r2) else NA_real_
    c(model, list(family = "gaussian", deviance = model$rss, null_deviance = total, separated = FALSE))
  })
  fit[c("family", "has_offset_argument")] <- list("gaussian", FALSE)
  if (!is.null(fit$kept$frame)) {
    fit$kept$y <- as_response(fit$kept$frame[[1]], "y")
    fit$kept$offset <- frame_offset(fit$kept$frame[offset_names(fit$encoding)])
  }
  fit
}

with_each_model <- function(fit, change) {
  fit$models <- lapply(fit$models, change)
  if (!is.null(fit$empty)) fit$empty <- change(fit$empty)
  fit
}
