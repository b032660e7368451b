# Reading y, and what to say about one that belongs to another kind of model.

# A response has its `family`, the `values` that the library is given, and `y` as glm has it. For "binomial" that
# is 0 or 1, and `classes` holds the user's own two values, with the event last.
family_response <- function(y, name, family) {
  if (inherits(y, "l0bnb_response")) {
    return(y)
  }
  family <- family_name(family)
  y <- single_column(y)
  response <- if (family == "binomial") class_response(y, name) else list(values = as_response(y, name))
  response$y <- response$y %||% response$values
  structure(c(response, family = family), class = "l0bnb_response")
}

class_response <- function(y, name) {
  if (NCOL(y) == 2 && !inherits(y, "Surv")) {
    stop_input(
      "%s has two columns, as of successes and failures, but family \"binomial\" takes one class for each row. %s",
      name, "Give a row for the successes and one for the failures, with their counts as weights"
    )
  }
  if (is_text(y) && length(y) > 1) {
    return(labelled_response(y, name))
  }
  values <- as_response(y, name)
  classes <- sort(unique(values))
  list(values = values, y = as.double(values == classes[2]), classes = if (is.logical(y)) classes != 0 else classes)
}

# The library sees only codes, so its own error could not name the classes.
labelled_response <- function(y, name) {
  labels <- factor(y)
  classes <- levels(labels)
  if (length(classes) != 2) {
    stop_input(
      "%s has %s (%s), but family \"binomial\" needs exactly two", name,
      if (length(classes) == 1) "only one class" else paste(length(classes), "classes"), listed(quoted(classes), 4)
    )
  }
  list(values = as.integer(labels) - 1, classes = if (is.factor(y)) factor(classes, classes) else classes)
}

as_response <- function(y, name) {
  y <- single_column(y)
  if (inherits(y, "formula")) stop_input("the formula must come first, or be named: formula = %s", deparse1(y))
  if (is.character(y) && length(y) == 1) {
    stop_input("%s is the text %s. Give the column itself, or name it in a formula", name, quoted(y))
  }
  kind <- unfit_response(y)
  if (!is.null(kind)) stop_input("%s must be one number for each row, but is %s", name, kind)
  as_row_values(y, name)
}

# What a response is, where it belongs to another kind of model.
unfit_response <- function(y) {
  if (inherits(y, "Surv")) {
    return("a survival time (Surv). l0bnb knows nothing of censoring, and has no Cox model")
  }
  if (NCOL(y) > 1) {
    return(paste0(describe(y), ". l0bnb fits one response at a time, and no counts of successes and failures"))
  }
  if (inherits(y, c("Date", "POSIXt", "difftime"))) {
    return(paste0(describe(y), ", a date or a time: convert it with as.numeric, in the unit that you want"))
  }
  if (is_text(y) && is.null(numbers_as_text(y))) unfit_classes(y)
}

unfit_classes <- function(y) {
  classes <- levels(factor(y))
  advice <- if (length(classes) == 2) {
    "For logistic regression, give l0bnb family = \"binomial\". For a linear probability model, code it as 0 and 1"
  } else {
    "l0bnb tells only two classes apart, with family = \"binomial\""
  }
  if (!anyNA(suppressWarnings(as.double(classes)))) {
    advice <- paste0(advice, ". If these are quantities, convert them with as.numeric(as.character())")
  }
  kind <- if (is.factor(y)) "a factor" else "text"
  sprintf("%s with %d classes (%s). %s", kind, length(classes), listed(quoted(classes), 4), advice)
}
