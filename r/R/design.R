# A design is x in a form that C can hand to the library, with a description of its columns.

as_design <- function(x, interactions = FALSE) {
  if (inherits(x, "l0bnb_design")) {
    return(x)
  }
  check_flag(interactions, "interactions")
  x <- as_table(x, "x")
  columns <- list(count = ncol(x), names = complete_names(colnames(x)), interactions = interactions)
  structure(
    list(table = x, values = readable_values(x, "x"), shape = dim(x), columns = columns),
    class = "l0bnb_design"
  )
}

# Anything with rows and columns stays as it is, and a vector becomes one column.
as_table <- function(x, name) {
  if (is_arrow(x)) {
    return(import_arrow(x))
  }
  if (is.data.frame(x) || inherits(x, c("Matrix", "l0bnb_arrow"))) {
    return(x)
  }
  if (!is_numbers(x) || length(dim(x)) > 2) refuse_table(x, name)
  x <- as_plain(x)
  if (is.matrix(x)) x else as.matrix(x)
}

refuse_table <- function(x, name) {
  if (is.character(x) && is.matrix(x)) refuse_text_matrix(x, name)
  if (is_text(x) && length(x) > 1) refuse_column(x, 1, NULL, name)
  stop_input("%s must be a numeric matrix, a sparse matrix, a data frame or an Arrow table, not %s", name, describe(x))
}

readable_values <- function(x, name) {
  if (inherits(x, "l0bnb_arrow")) {
    return(x$handle)
  }
  if (is.data.frame(x)) {
    return(frame_columns(x, name))
  }
  if (inherits(x, "sparseMatrix")) {
    return(as_csc(x))
  }
  if (inherits(x, "Matrix")) x <- as.matrix(x)
  if (has_integer_na(x)) plain_numbers(x) else x
}

# An integer NA is an ordinary number to anyone but R.
has_integer_na <- function(values) {
  !is.double(values) && anyNA(values)
}

# Compressing comes first, since a logical entry that is listed twice is TRUE and not 2.
as_csc <- function(x) {
  if (inherits(x, "dgCMatrix")) {
    return(x)
  }
  # Matrix trusts its objects while it converts them, and a damaged one ends the process.
  flaw <- methods::validObject(x, test = TRUE)
  if (!isTRUE(flaw)) stop_input("x is not a valid %s: %s", class(x), flaw[1])
  methods::as(methods::as(methods::as(x, "CsparseMatrix"), "generalMatrix"), "dMatrix")
}

frame_columns <- function(x, name, positions = seq_along(x)) {
  columns <- .subset(x, positions)
  n <- nrow(x)
  # A wide frame is mostly plain doubles, which need no closer look.
  plain <- vapply(columns, is.double, NA) & !vapply(columns, is.object, NA)
  plain[plain] <- lengths(columns[plain]) == n
  for (j in which(!plain)) {
    column <- columns[[j]]
    if (!is_numbers(column) || length(column) != n) refuse_column(column, positions[j], names(columns)[j], name)
    if (has_own_numbers(column) || has_integer_na(column)) columns[[j]] <- plain_numbers(column)
  }
  columns
}

# Some columns of a table, as a matrix of doubles.
read_columns <- function(x, positions, name = "x") {
  values <- if (inherits(x, "l0bnb_arrow")) {
    predict_design(lapply(positions, single_column_model), as_design(x))
  } else if (is.data.frame(x)) {
    unlist(frame_columns(x, name, positions), use.names = FALSE)
  } else {
    as.matrix(x[, positions, drop = FALSE])
  }
  values <- as.double(values)
  dim(values) <- c(nrow(x), length(positions))
  values
}

# The model whose predictions are one candidate's values.
single_column_model <- function(position) {
  list(support = as.integer(position), coef = 1, intercept = 0)
}

open_matrix <- function(scope, design) {
  .Call(C_matrix_open, scope, design$values, design$shape, design$columns$names, design$columns$interactions)
}
