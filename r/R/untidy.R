# What to tell the user about the variables of a formula: text meant as numbers, missing values, single levels.

# A sentence for each of the variables `names` that seems to be numbers read as text.
text_findings <- function(names, terms, data) {
  unlist(lapply(names, function(name) {
    cause <- numbers_as_text(find_variable(name, terms, data))
    if (!is.null(cause)) sprintf("Column %s %s.", quoted(name), cause)
  }))
}

# A formula makes a dummy of each distinct text, so the quantity would quietly leave the model.
warn_numbers_as_text <- function(terms, data) {
  findings <- text_findings(bare_predictors(terms), terms, data)
  if (length(findings) > 0) {
    warn(
      "text", "%s The formula treats each distinct text as a class. %s. %s",
      paste(findings, collapse = " "), text_advice, "If classes are meant, write factor() in the formula."
    )
  }
}

# The variables that stand in a term under their own name.
bare_predictors <- function(terms) {
  in_a_term <- if (length(labels(terms)) > 0) rowSums(attr(terms, "factors") > 0) > 0
  vapply(Filter(is.name, variables_of(terms)[in_a_term]), as.character, "")
}

# The dot of a formula takes in the row labels that write.csv() puts in a file's first column.
warn_row_labels <- function(terms, frame) {
  labels <- Filter(function(name) are_row_labels(frame[[name]], name), bare_predictors(terms))
  if (length(labels) > 0) {
    warn(
      "labels", "Column %s differs in every row, and looks like row labels. The formula makes it a predictor: %s.",
      listed(quoted(labels)), "take it out of the data, or give read.csv its position as row.names"
    )
  }
}

are_row_labels <- function(values, name) {
  is_count <- name %in% c("X", "...1") && is.numeric(values) && isTRUE(all(diff(values) >= 1 & values[-1] %% 1 == 0))
  (is_count || is_text(values) && is.null(numbers_as_text(values))) && length(values) >= 10 && !anyDuplicated(values)
}

# Evaluates `work`, and adds the likely cause to an error such as that of log() on text.
explaining_text <- function(work, terms, data) {
  withCallingHandlers(work, error = function(error) {
    findings <- if (!inherits(error, "l0bnb_error")) text_findings(all.vars(attr(terms, "variables")), terms, data)
    if (length(findings) > 0) {
      stop_input("%s. %s %s", conditionMessage(error), paste(findings, collapse = " "), text_advice)
    }
  })
}

# Evaluates `work`. The library counts the rows that a formula kept, so an error gains the data's own name for its row.
naming_rows <- function(frame, work) {
  withCallingHandlers(work, l0bnb_input_error = function(error) {
    message <- conditionMessage(error)
    row <- regmatches(message, regexec("^[^\"]*\\brow ([0-9]+)", message))[[1]][2]
    name <- row.names(frame)[as.integer(row)]
    if (!is.na(name) && name != row) stop_input("%s. In the data that row is named %s", message, quoted(name))
  })
}

missing_counts <- function(frame) {
  incomplete <- Filter(function(values) is.atomic(values) && anyNA(values), as.list(frame))
  vapply(incomplete, function(values) sum(!stats::complete.cases(values)), 0L)
}

describe_missing <- function(counts) {
  counts <- sort(counts, decreasing = TRUE)
  listed(sprintf("%d in %s", counts, encodeString(names(counts))), 5)
}

stop_no_complete_row <- function(counts, rows) {
  empty <- names(counts)[counts == rows]
  if (length(empty) > 0) {
    stop_input("no row is complete, because all values of %s are missing: take that out of the data",
               listed(quoted(empty)))
  }
  stop_input("none of the %d rows is complete. Missing values: %s", rows, describe_missing(counts))
}

check_levels <- function(xlevels) {
  single <- xlevels[lengths(xlevels) == 1]
  if (length(single) > 0) {
    stop_input(
      "%s has the one value %s in the rows that are used, so it explains nothing: take it out of the data",
      quoted(names(single)[1]), quoted(single[[1]])
    )
  }
}
