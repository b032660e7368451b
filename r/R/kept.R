# The data that a fit keeps, for fitted values and refits: y, weights, offset and the columns that its models use.

keep_training_data <- function(fit, design, y, weights, offset) {
  used <- used_columns(all_models(fit), fit$columns)
  # Sums and subsets of rows are copies, which a data.table that is later sorted in place cannot change.
  fit$kept <- if (is.null(fit$encoding)) {
    c(kept_columns(design$table, used), list(y = y + 0, row_names = kept_row_names(design$table)))
  } else {
    offsets <- offset_positions(fit$encoding$terms, design$frame)
    variables <- unique(c(1, recipe_variables(column_recipes(fit$encoding, used)), offsets))
    list(frame = design$frame[seq_along(y), variables, drop = FALSE], y = y + 0)
  }
  fit$kept$weights <- if (!is.null(weights)) weights + 0
  fit$kept$offset <- if (!is.null(offset)) offset + 0
  fit
}

# A small part of x is copied, so that x can be freed and a saved fit is small. A large part is shared with x.
kept_columns <- function(x, used) {
  is_large <- as.double(nrow(x)) * length(used) > 2^20
  is_shared_frame <- is_large && is.data.frame(x) && !inherits(x, "data.table")
  if (is_large && is.matrix(x) && length(used) > ncol(x) / 8) {
    return(list(x = x, positions = seq_len(ncol(x)), casts = cast_positions(x, used)))
  }
  part <- if (is_shared_frame) {
    list2DF(.subset(x, used))
  } else if (is_large && inherits(x, "sparseMatrix")) {
    x[, used, drop = FALSE]
  } else {
    read_columns(x, used)
  }
  list(x = part, positions = used, casts = cast_positions(x, used))
}

# The columns that lm() would not read as the numbers that we do.
cast_positions <- function(x, used) {
  if (is.data.frame(x)) {
    return(used[vapply(.subset(x, used), function(values) is.logical(values) || has_own_numbers(values), NA)])
  }
  if (is.logical(x) || inherits(x, c("lMatrix", "nMatrix"))) used else integer()
}

# A frame's automatic row names stay numbers, which take no room.
kept_row_names <- function(x) {
  if (is.data.frame(x)) attr(x, "row.names") else rownames(x)
}

# As table_rows() and frame_rows(), for the rows that were fitted.
training_rows <- function(fit, used) {
  kept <- fit$kept
  if (!is.null(fit$encoding)) {
    return(frame_rows(kept$frame, column_recipes(fit$encoding, used), fit$encoding))
  }
  list(values = read_columns(kept$x, match(used, kept$positions)), offset = 0, names = kept$row_names)
}

fitted_links <- function(fit, models, offset = fit$kept$offset) {
  used <- used_columns(models, fit$columns)
  rows <- training_rows(fit, used)
  rows$offset <- offset %||% 0
  predict_rows(models, fit$columns, used, rows)
}

kept_weights <- function(fit) {
  fit$kept$weights %||% rep(1, length(fit$kept$y))
}

# What least squares explains.
y_less_offset <- function(fit) {
  fit$kept$y - (fit$kept$offset %||% 0)
}

# What turns each candidate's coefficient into standard units: its spread over that of y. A logit or a logarithm has
# no units, so there it is the spread alone.
standard_units <- function(fit, candidates) {
  weights <- kept_weights(fit)
  spread <- function(values) {
    sqrt(stats::weighted.mean((values - fit$intercept * stats::weighted.mean(values, weights))^2, weights))
  }
  spreads <- vapply(candidates, function(candidate) {
    spread(c(fitted_links(fit, list(single_column_model(candidate)), offset = 0)))
  }, 0)
  if (fit$family == "gaussian") spreads / spread(y_less_offset(fit)) else spreads
}
