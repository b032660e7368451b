# What counts as numbers, and what to say about values that do not.

is_numbers <- function(values) {
  is.numeric(values) || is.logical(values)
}

# Whether a class gives its storage a meaning of its own, as bit64's integers and haven's missing values do.
has_own_numbers <- function(values) {
  # A survival time keeps its class, by which it is refused.
  if (!is.object(values) || inherits(values, "Surv")) {
    return(FALSE)
  }
  has_method <- function(class, generic) !is.null(utils::getS3method(generic, class, optional = TRUE))
  isS4(values) || inherits(values, "integer64") ||
    any(mapply(has_method, rep(class(values), each = 2), c("as.double", "is.na")))
}

# Doubles with the same shape and labels, and the values that their own class says they have.
plain_numbers <- function(values) {
  # Reading such a vector from a file does not load its methods.
  if (inherits(values, "integer64") && !requireNamespace("bit64", quietly = TRUE)) {
    stop_input("reading integer64 values needs the package bit64: install it")
  }
  numbers <- as.double(values)
  if (has_own_numbers(values)) numbers[as.logical(is.na(values))] <- NA
  if (is.array(values)) array(numbers, dim(values), dimnames(values)) else stats::setNames(numbers, names(values))
}

as_plain <- function(values) {
  if (is_numbers(values) && has_own_numbers(values)) plain_numbers(values) else values
}

describe <- function(values) {
  if (is.array(values) || is.data.frame(values)) {
    kind <- if (is.array(values)) paste(typeof(values), "array") else "data frame"
    return(sprintf("a %s %s", paste(dim(values), collapse = " x "), kind))
  }
  sprintf("of class %s", quoted(class(values)[1]))
}

is_text <- function(values) {
  (is.character(values) || is.factor(values)) && length(values) == NROW(values)
}

missing_value_marks <- c("", "?", ".", "-", "--", "na", "n/a", "#n/a", "n.a.", "null", "missing")

# Where text seems meant as numbers, a clause that shows the cell which made it text. Otherwise NULL.
numbers_as_text <- function(values) {
  if (!is_text(values)) {
    return(NULL)
  }
  cells <- as.character(values)
  kinds <- unique(cells[!is.na(cells)])
  read <- read_texts(kinds)
  counts <- tabulate(match(cells, kinds), length(kinds))
  if (sum(counts[read$is_figure]) <= sum(counts[!read$is_figure & !read$is_mark])) {
    return(NULL)
  }
  # A few whole numbers may well be labels, above all in a factor that someone made of them.
  are_labels <- sum(read$is_figure) <= 10 & !any(grepl("[.,]", kinds[read$is_figure]))
  if (all(read$is_number)) {
    return(if (!any(are_labels, is.factor(values))) sprintf("holds numbers as text, such as %s", quoted(kinds[1])))
  }
  if (any(!are_labels, !is.factor(values), read$is_mark)) {
    culprit <- kinds[!read$is_number][1]
    sprintf("looks like numbers, but is text because row %d holds %s", match(culprit, cells), quoted(culprit))
  }
}

# Whether each text is a number, is a figure of any form, or marks a missing value.
read_texts <- function(texts) {
  # A currency sign of any kind becomes a dollar sign.
  plain <- trimws(iconv(enc2utf8(texts), "UTF-8", "ASCII", sub = "$"))
  is_number <- !is.na(suppressWarnings(as.double(plain)))
  # Such as "1,200", "3,5", "$40", "12%" and "<0.1".
  is_dressed <- grepl("^[<>$ ]*[-+]?[0-9][0-9,. ]*[%$ ]*$", plain) & grepl("[,<>$%]", plain)
  list(is_number = is_number, is_figure = is_number | is_dressed, is_mark = tolower(plain) %in% missing_value_marks)
}

# How to mend a list of text columns. as.numeric() alone makes "1,200" missing, and a formula then drops its row.
text_advice <- function(columns) {
  read <- read_texts(unique(unlist(lapply(columns, as.character))))
  advice <- "Mend such cells, or read them as missing with the na.strings of read.csv, and convert with as.numeric"
  if (!any(read$is_figure & !read$is_number)) {
    return(advice)
  }
  paste0(
    advice, ". It makes NA of a number with a comma or a unit, so first remove thousands separators and units, ",
    "as by gsub(\"[,$%]\", \"\", x), or give read.csv dec = \",\" for decimal commas"
  )
}

refuse_column <- function(values, position, label, owner) {
  column <- sprintf("column %d%s of %s", position, if (is.null(label)) "" else sprintf(" (%s)", quoted(label)), owner)
  cause <- numbers_as_text(values)
  if (!is.null(cause)) stop_input("%s %s. %s", column, cause, text_advice(list(values)))
  stop_input(
    "%s is %s%s: encode it as numbers, or use a formula, which does so for you",
    column, describe(values), first_cell(values)
  )
}

first_cell <- function(values) {
  row <- if (is_text(values)) which(!is.na(values))[1] else NA
  if (is.na(row)) "" else sprintf(", with %s in row %d", quoted(as.character(values[row])), row)
}

# as.matrix() makes every column text if one is, so this looks for that one.
refuse_text_matrix <- function(x, owner) {
  unread <- which(!is.na(x) & is.na(suppressWarnings(as.double(x))))[1]
  if (is.na(unread)) stop_input("%s is %s of numbers as text: convert it with as.numeric", owner, describe(x))
  j <- (unread - 1) %/% nrow(x) + 1
  refuse_column(x[, j], j, colnames(x)[j], owner)
}

# One number for each row, from a vector or a single column.
as_row_values <- function(values, name) {
  values <- single_column(values)
  if (!is_numbers(values) || length(values) != NROW(values)) {
    cause <- numbers_as_text(values)
    if (!is.null(cause)) stop_input("%s %s. %s", name, cause, text_advice(list(values)))
    stop_input("%s must be a numeric vector or a single numeric column, but is %s", name, describe(values))
  }
  as.double(as_plain(values))
}

optional_row_values <- function(values, name) {
  if (!is.null(values)) as_row_values(values, name)
}

single_column <- function(values) {
  if (is_arrow(values)) values <- arrow_as_r(values)
  if (is.data.frame(values) && ncol(values) == 1) values <- values[[1]]
  if (inherits(values, c("Matrix", "sparseVector"))) as.matrix(values) else values
}
