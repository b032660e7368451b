# Pictures of a fit. Names reach the device as character strings, which R never reads as plotmath.

plot.l0bnb <- function(x, type = NULL, k = NULL, lambda_0 = NULL, lambda_2 = NULL, which = NULL, ...,
                       rank = NULL, units = "standard") {
  check_choice(units, "units", c("standard", "data"))
  fit <- current_format(x)
  models <- pick_models(fit, k, lambda_0, lambda_2, which, rank = rank)
  if (length(models) == 0) stop_input("this fit has no model to plot")
  type <- type %||% if (has_runners_up(models)) "selection" else "coefficients"
  check_choice(type, "type", c("coefficients", "selection", names(criteria), "history"))
  style <- plot_style(...)
  switch(type,
    coefficients = plot_coefficients(models, fit, units == "standard" && !is.null(fit$kept), style),
    selection = plot_selection(models, fit, style),
    history = plot_history(models[[length(models)]], style),
    plot_criterion(models, type, fit$unit, style)
  )
  invisible(x)
}

# The user's graphical arguments travel as one list, so that none can partly match an argument of ours.
plot_style <- function(...) {
  habits <- intersect(...names(), names(plot_advice))
  if (length(habits) > 0) stop_unknown(habits, plot_advice)
  list(...)
}

# The user's col, lty, lwd or pch if there is one, else ours, for each of `count` things.
styled <- function(style, name, ours, count = length(ours)) {
  rep_len(style[[name]] %||% ours, count)
}

draws_axis <- function(style, name) {
  !identical(style[[name]], "n") && !isFALSE(style[["axes"]])
}

# Dark enough to read as text.
line_colours <- function(count) {
  rep_len(c("#1F77B4", "#E8710A", "#2A8C2A", "#D62728", "#8355B0", "#8C564B", "#C9459F", "#0E96A5", "#555555"), count)
}

# An empty frame, in which the user's graphical arguments override `defaults`.
open_plot <- function(defaults, style) {
  settings <- style[!names(style) %in% c("col", "lty", "lwd", "pch")]
  settings <- c(settings, defaults[!names(defaults) %in% names(settings)])
  do.call(graphics::plot, c(list(x = NA, type = "n"), settings), quote = TRUE)
}

short_names <- function(names, most = 24) {
  names <- encodeString(as.character(names))
  ifelse(nchar(names) > most, paste0(substr(names, 1, most - 3), "..."), names)
}

text_inches <- function(labels, cex) {
  max(0, graphics::strwidth(labels, "inches", cex = cex))
}

# The models stand side by side in their order, in a group for each value of these settings that varies.
grouping_settings <- function(models) {
  settings <- c(if (has_runners_up(models)) c("k", "lambda_0"), "lambda_2")
  Filter(function(name) length(unique(field_of(models, name))) > 1, settings)
}

model_groups <- function(models) {
  settings <- grouping_settings(models)
  runs <- rle(vapply(models, function(model) toString(model[settings]), ""))
  split(seq_along(models), rep(seq_along(runs$lengths), runs$lengths))
}

size_label <- function(unit) {
  sprintf("Number of %ss", unit)
}

open_model_plot <- function(models, unit, defaults, style) {
  is_ranked <- has_runners_up(models)
  frame <- list(xlim = c(1, length(models)), xlab = if (is_ranked) "Rank" else size_label(unit), xaxt = "n", las = 1)
  open_plot(c(defaults, frame[!names(frame) %in% names(defaults)]), style)
  ticks <- field_of(models, if (is_ranked) "rank" else "size")
  if (draws_axis(style, "xaxt")) graphics::axis(1, seq_along(models), ticks)
  groups <- model_groups(models)
  if (length(groups) == 1) {
    return(invisible())
  }
  starts <- vapply(groups, min, 0L)
  graphics::abline(v = starts[-1] - 0.5, col = "grey40", lty = 2)
  labels <- as.expression(lapply(models[starts], function(model) setting_label(model[grouping_settings(models)])))
  graphics::mtext(labels, at = vapply(groups, mean, 0), cex = 0.9 * graphics::par("cex"))
}

setting_label <- function(settings) {
  symbols <- expression(k = k, lambda_0 = lambda[0], lambda_2 = lambda[2])[names(settings)]
  values <- Map(function(name, value) if (name == "k") value else signif(value, 3), names(settings), settings)
  as.call(c(quote(list), unname(Map(function(symbol, value) bquote(.(symbol) == .(value)), symbols, values))))
}

plot_coefficients <- function(models, fit, is_standard, style) {
  candidates <- used_candidates(models)
  slopes <- slopes_of(models, candidates)
  if (is_standard) slopes <- slopes * standard_units(fit, candidates)
  names <- short_names(candidate_names(fit$columns, candidates))
  colours <- styled(style, "col", line_colours(length(candidates)))
  last <- length(models)
  cex <- 0.75

  # Names go inside the frame, which leaves par() as it was and lets the user draw on the plot.
  share <- min(0.5, (text_inches(names, cex) + 0.35) / graphics::par("pin")[1])
  span <- max(1, last - 1)
  limits <- list(xlim = c(1, 1 + span / (1 - share)), ylim = range(0, slopes), las = 0)
  label <- if (is_standard) "Standardised coefficient" else "Coefficient"
  open_model_plot(models, fit$unit, c(limits, ylab = label), style)
  graphics::segments(graphics::par("usr")[1], 0, last, 0, col = "grey80")
  if (length(candidates) == 0) {
    return(invisible())
  }
  for (group in model_groups(models)) {
    graphics::matlines(
      group, t(slopes[, group, drop = FALSE]), col = colours, lty = style[["lty"]] %||% 1, lwd = style[["lwd"]] %||% 1.5
    )
  }
  drawn <- slopes != 0
  variable <- row(slopes)[drawn]
  marks <- styled(style, "pch", 20, length(candidates))
  graphics::points(col(slopes)[drawn], slopes[drawn], col = colours[variable], pch = marks[variable])
  kept <- drawn[, last]
  if (any(kept)) label_ends(last, slopes[kept, last], names[kept], colours[kept], cex)
  if (sum(!kept) %in% 1:6) label_peaks(slopes[!kept, , drop = FALSE], names[!kept], colours[!kept], cex)
}

# Names as many of the last model's variables as there is room for, the largest first.
label_ends <- function(last, ends, names, colours, cex) {
  height <- 1.6 * graphics::strheight("M", cex = cex)
  limits <- graphics::par("usr")[3:4] + c(height, -height)
  room <- max(1, floor(diff(limits) / height))
  shown <- order(-abs(ends))[seq_len(min(room, length(ends)))]
  shown <- shown[order(ends[shown])]
  at <- spread_out(ends[shown], height, limits)
  step <- graphics::xinch(0.25)
  graphics::segments(last + step / 4, ends[shown], last + step, at, col = colours[shown], lwd = 0.5)
  graphics::text(last + step, at, names[shown], col = colours[shown], cex = cex, pos = 4, offset = 0.1)
}

# A variable that the last model has dropped is named where it is largest.
label_peaks <- function(slopes, names, colours, cex) {
  peaks <- apply(abs(slopes), 1, which.max)
  graphics::text(peaks, slopes[cbind(seq_along(peaks), peaks)], names, col = colours, cex = cex, pos = 4)
}

# The rising positions nearest to `wanted` that stand `apart` from each other within `limits`.
spread_out <- function(wanted, apart, limits) {
  steps <- apart * (seq_along(wanted) - 1)
  pmin(pmax(stats::isoreg(wanted - steps)$yf, limits[1]), limits[2] - max(steps)) + steps
}

draw_curve <- function(x, y, colour, style) {
  graphics::lines(
    x, y, type = "o", col = colour,
    pch = style[["pch"]] %||% 20, lty = style[["lty"]] %||% 1, lwd = style[["lwd"]] %||% 1
  )
}

plot_criterion <- function(models, criterion, unit, style) {
  check_criterion_applies(models, criterion)
  values <- field_of(models, criterion)
  label <- criteria[[criterion]]
  if (!any(is.finite(values))) stop_input("no model has a finite %s", label)
  open_model_plot(models, unit, list(ylim = range(values, finite = TRUE), ylab = label, las = 0), style)
  colours <- styled(style, "col", line_colours(2))
  for (group in model_groups(models)) draw_curve(group, values[group], colours[1], style)
  best <- best_position(models, criterion)
  graphics::points(best, values[best], cex = 2, lwd = 2, col = colours[2])
}

plot_history <- function(model, style) {
  seconds <- model$history[, "seconds"]
  bounds <- model$history[, c("objective", "lower_bound"), drop = FALSE]
  colours <- styled(style, "col", line_colours(2))
  # The trivial bounds from before the first node would flatten all the rest.
  begun <- model$history[, "nodes"] >= min(1, model$nodes)
  heights <- beyond_rounding(range(bounds[begun, ], model$objective, finite = TRUE), model)
  by_criterion <- nzchar(model$criterion)
  limits <- list(xlim = range(0, seconds), ylim = grDevices::extendrange(r = heights, f = c(0.12, 0)))
  label <- if (by_criterion) criterion_label(model) else "Objective"
  open_plot(c(limits, xlab = "Seconds", ylab = label), style)
  dashes <- styled(style, "lty", 1, 2)
  widths <- styled(style, "lwd", 2, 2)
  graphics::matlines(seconds, bounds, type = "s", lty = dashes, lwd = widths, col = colours)
  ends <- c(model$objective, model$lower_bound)
  graphics::points(rep(max(seconds), 2), ends, pch = style[["pch"]] %||% 19, col = colours)
  graphics::legend(
    "bottomright", c("best model", "lower bound"),
    col = colours, lty = dashes, lwd = widths, bg = "white", horiz = TRUE
  )
  outcome <- sprintf("size %d, gap %s (%s)", model$size, format_gap(model$gap, by_criterion), model$status)
  graphics::mtext(outcome, line = 0.4, cex = 0.9 * graphics::par("cex"))
}

# An axis that spans only rounding error would show a proved model with a wide gap.
beyond_rounding <- function(heights, model) {
  if (nzchar(model$criterion)) {
    return(range(heights, heights[2] - 2))
  }
  is_exact_fit <- !isTRUE(model$r2 < 1 - 1e-9) && model$lambda_2 == 0 && model$lambda_0 == 0
  if (is_exact_fit) range(0, heights, 0.01) else range(heights, 0.95 * heights[2])
}

plot.cv.l0bnb <- function(x, ...) {
  cv <- current_format(x)
  table <- cv$table
  style <- plot_style(...)
  complexity <- complexity_of(table)
  ridges <- unique(table$lambda_2)
  ridge <- match(table$lambda_2, ridges)
  colours <- styled(style, "col", line_colours(length(ridges)))
  # Each lambda_2 stands a little aside, so that the bars do not hide each other.
  at <- complexity + (ridge - (length(ridges) + 1) / 2) * min(0.5 / length(ridges), 0.008 * diff(range(complexity)))
  low <- table$cvm - table$cvsd
  high <- table$cvm + table$cvsd

  labels <- list(xlab = size_label(cv$fit$unit), ylab = measure_label(cv), xaxt = "n")
  open_plot(c(list(xlim = range(at), ylim = range(low, high, finite = TRUE)), labels), style)
  if (draws_axis(style, "xaxt")) graphics::axis(1, unique(round(pretty(complexity, 10))))
  graphics::segments(at, low, at, high, col = grDevices::adjustcolor(colours[ridge], 0.4))
  for (r in seq_along(ridges)) {
    rows <- which(ridge == r)[order(complexity[ridge == r])]
    draw_curve(at[rows], table$cvm[rows], colours[r], style)
  }
  chosen <- unique(x$index)
  graphics::abline(v = at[chosen], lty = 3)
  graphics::points(at[chosen], table$cvm[chosen], cex = 2)
  graphics::axis(3, at[chosen], if (length(chosen) == 1) "min, 1se" else names(x$index), tick = FALSE, line = -0.8,
                 cex.axis = 0.8, gap.axis = -1)
  is_auc <- cv$type.measure == "auc"
  worst <- if (is_auc) which.min(low) else which.max(high)
  side <- if (complexity[worst] > mean(range(complexity))) "left" else "right"
  corner <- paste0(if (is_auc) "bottom" else "top", side)
  key <- as.expression(lapply(ridges, function(value) setting_label(list(lambda_2 = value))))
  graphics::legend(corner, key, col = colours, lwd = 1, pch = 20, bg = "white", cex = 0.8)
  invisible(x)
}
