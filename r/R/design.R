# A design is x in a form that C can hand to the library, with a description of its columns.

as_design <- function(x, interactions = FALSE) {
  if (inherits(x, "l0bnb_design")) {
    return(x)
  }
  check_flag(interactions, "interactions")
  x <- as_table(x, "x")
  columns <- list(count = ncol(x), names = complete_names(colnames(x)), interactions = interactions)
  structure(list(values = readable_values(x, "x"), shape = dim(x), columns = columns), class = "l0bnb_design")
}

# Anything with rows and columns stays as it is, and a vector becomes one column.
as_table <- function(x, name) {
  if (is.data.frame(x) || inherits(x, "Matrix")) {
    return(x)
  }
  if (!is_numbers(x) || length(dim(x)) > 2) {
    stop_input("%s must be a numeric matrix, a sparse matrix or a data frame, not %s", name, describe(x))
  }
  if (is.matrix(x)) x else as.matrix(x)
}

readable_values <- function(x, name) {
  if (is.data.frame(x)) {
    return(frame_columns(x, name))
  }
  if (inherits(x, "sparseMatrix")) {
    return(as_csc(x))
  }
  if (inherits(x, "Matrix")) x <- as.matrix(x)
  if (needs_conversion(x)) array(as.double(x), dim(x)) else x
}

# An integer NA is an ordinary number to anyone but R, and bit64 keeps its integers in doubles.
needs_conversion <- function(values) {
  if (is.double(values)) inherits(values, "integer64") else anyNA(values)
}

as_csc <- function(x) {
  if (inherits(x, "dgCMatrix")) {
    return(x)
  }
  methods::as(methods::as(methods::as(x, "dMatrix"), "generalMatrix"), "CsparseMatrix")
}

frame_columns <- function(x, name, positions = seq_along(x)) {
  columns <- .subset(x, positions)
  n <- nrow(x)
  # A wide frame is mostly plain doubles, which need no closer look.
  plain <- vapply(columns, is.double, NA) & !vapply(columns, is.object, NA)
  plain[plain] <- lengths(columns[plain]) == n
  for (j in which(!plain)) {
    column <- columns[[j]]
    if (!is_numbers(column) || length(column) != n) {
      stop_input(
        "column %d (%s) of %s is %s: encode it as numbers, or use a formula, which does so for you",
        positions[j], quoted(names(columns)[j]), name, describe(column)
      )
    }
    if (needs_conversion(column)) columns[[j]] <- as.double(column)
  }
  columns
}

is_numbers <- function(values) {
  is.numeric(values) || is.logical(values)
}

describe <- function(values) {
  if (is.array(values)) {
    return(sprintf("a %s %s array", paste(dim(values), collapse = " x "), typeof(values)))
  }
  sprintf("of class %s", quoted(class(values)[1]))
}

# One number for each row, from a vector or a single column.
as_row_values <- function(values, name) {
  if (is.data.frame(values) && ncol(values) == 1) values <- values[[1]]
  if (inherits(values, "Matrix")) values <- as.matrix(values)
  if (!is_numbers(values) || length(values) != NROW(values)) {
    stop_input("%s must be a numeric vector or a single numeric column, but is %s", name, describe(values))
  }
  as.double(values)
}

open_matrix <- function(scope, design) {
  .Call(C_matrix_open, scope, design$values, design$shape, design$columns$names, design$columns$interactions)
}
