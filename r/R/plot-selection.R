# The map of which variables, or groups, each model uses.

plot_selection <- function(models, fit, style) {
  units <- used_units(models)
  names <- short_names(names(units))
  weights <- weights_of_list(models, fit, units)
  rows <- max(1, length(units))
  cex <- max(0.5, min(0.8, graphics::par("pin")[2] / (rows * graphics::par("csi"))))
  margins <- replace(graphics::par("mai"), 2, min(text_inches(names, cex) + 0.4, 2.5))
  if (!is.null(weights)) margins[4] <- max(margins[4], 3.5 * graphics::par("csi"))
  previous <- graphics::par(mai = margins)
  on.exit(graphics::par(previous))

  # The key has a strip of its own, since the first model may use every row.
  key_share <- min(0.3, 1.6 * graphics::par("csi") / graphics::par("pin")[2])
  limits <- list(xlim = c(0.5, length(models) + 0.5), ylim = c(rows / (1 - key_share), 0) + 0.5, ylab = "", yaxt = "n")
  open_model_plot(models, fit$unit, c(limits, xaxs = "i", yaxs = "i"), style)
  label_rows <- function(side, labels) {
    graphics::axis(side, seq_along(labels), labels, las = 1, cex.axis = cex, tick = FALSE, gap.axis = 0, line = -0.5)
  }
  if (draws_axis(style, "yaxt")) label_rows(2, names)
  if (!is.null(weights)) {
    label_rows(4, sprintf("%.2f", weights))
    graphics::mtext("Akaike weight, within this list alone", 4, line = 2.2, cex = 0.8 * graphics::par("cex"), las = 0)
  }
  graphics::abline(h = seq_along(names), col = "grey92")
  draw_cells(models, units, styled(style, "col", c(line_colours(2), "grey45")))
}

# NULL unless the models come from one list by a criterion. The weights are those of the whole list.
weights_of_list <- function(models, fit, units) {
  if (!has_criterion(models) || !has_runners_up(models) || length(units) == 0) {
    return(NULL)
  }
  home <- Find(function(ranked) all(names(models) %in% names(ranked)), ranked_lists(fit))
  if (!is.null(home)) unit_weights(home, units)
}

# A cell has the colour of its coefficients' sign, or a third where they have no one sign.
draw_cells <- function(models, units, colours) {
  cells <- lapply(models, function(model) split(model$coef, match(unit_keys(model), units)))
  column <- rep(seq_along(models), lengths(cells))
  row <- as.integer(unlist(lapply(cells, names)))
  kind <- vapply(unlist(cells, recursive = FALSE), function(slopes) {
    match(TRUE, c(all(slopes > 0), all(slopes < 0), TRUE))
  }, 0L)
  graphics::rect(column - 0.44, row - 0.42, column + 0.44, row + 0.42, col = colours[kind], border = NA)
  shown <- seq_len(max(2, kind))
  graphics::legend(
    "bottomleft", c("positive", "negative", "mixed or zero")[shown],
    fill = colours[shown], border = NA, bty = "n", cex = 0.8, horiz = TRUE
  )
}
