# What to tell the user about the variables of a formula: text meant as numbers or dates, missing values, single levels.

# Which of the variables `names` seem to be numbers read as text, as `causes` and `advice`. NULL if none does.
text_findings <- function(names, terms, data) {
  variables <- lapply(stats::setNames(nm = names), find_variable, terms, data)
  causes <- unlist(lapply(variables, numbers_as_text))
  if (length(causes) > 0) {
    list(
      causes = paste(sprintf("Column %s %s.", quoted(names(causes)), causes), collapse = " "),
      advice = text_advice(variables[names(causes)])
    )
  }
}

# A formula makes a dummy of each distinct text, so the quantity would quietly leave the model.
warn_numbers_as_text <- function(terms, data) {
  findings <- text_findings(bare_predictors(terms), terms, data)
  if (length(findings) > 0) {
    warn(
      "text", "%s The formula treats each distinct text as a class. %s. %s",
      findings$causes, findings$advice, "If classes are meant, write factor() in the formula."
    )
  }
}

# read.csv() leaves dates as text, of which a formula makes a dummy for each day.
warn_dates_as_text <- function(terms, frame) {
  dates <- Filter(function(name) are_dates_as_text(frame[[name]]), bare_predictors(terms))
  if (length(dates) > 0) {
    warn(
      "text", "Column %s holds dates as text, and the formula treats each distinct text as a class. %s",
      listed(quoted(dates)), "Convert with as.Date for a trend in days. If classes are meant, use factor()."
    )
  }
}

# A few dates may well be labels, as of the waves of a survey.
are_dates_as_text <- function(values) {
  if (!is.character(values)) {
    return(FALSE)
  }
  kinds <- setdiff(values, c(NA, missing_value_marks))
  date <- "^([0-9]{4}[-/][0-9]{1,2}[-/][0-9]{1,2}|[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{4})($|[ T])"
  length(kinds) > 10 && all(grepl(date, kinds, useBytes = TRUE))
}

# The positions of the variables that some term uses. A formula's minus sign leaves a variable with no term.
in_a_term <- function(terms) {
  if (length(labels(terms)) > 0) which(rowSums(attr(terms, "factors") > 0) > 0)
}

# The variables that stand in a term under their own name.
bare_predictors <- function(terms) {
  vapply(Filter(is.name, variables_of(terms)[in_a_term(terms)]), as.character, "")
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
  is_name <- is_text(values) && is.null(numbers_as_text(values)) && !are_dates_as_text(values)
  (is_count || is_name) && length(values) >= 10 && !anyDuplicated(values)
}

# Evaluates `work`, and adds the likely cause to an error such as that of log() on text, or of a missing column.
explaining_text <- function(work, terms, data) {
  withCallingHandlers(work, error = function(error) {
    if (!inherits(error, "l0bnb_error")) {
      names <- all.vars(attr(terms, "variables"))
      refuse_absent(names, conditionMessage(error), terms, data)
      findings <- text_findings(names, terms, data)
      if (length(findings) > 0) stop_input("%s. %s %s", conditionMessage(error), findings$causes, findings$advice)
    }
  })
}

# Where R's `message` is about a variable that the data lacks. A name such as "time" finds a function instead.
refuse_absent <- function(names, message, terms, data) {
  is_absent <- function(name) {
    found <- find_variable(name, terms, data)
    (is.null(found) || is.function(found)) && grepl(sprintf("'%s'", name), message, fixed = TRUE)
  }
  name <- if (is.data.frame(data)) Find(is_absent, names)
  if (is.null(name)) {
    return(invisible())
  }
  alike <- names(data)[make.names(names(data)) == make.names(name)]
  hint <- if (length(alike) > 0) {
    sprintf("It has %s: read.csv and data.frame rewrite names unless check.names = FALSE", quoted(alike[1]))
  } else {
    sprintf("Its columns are %s", listed(quoted(names(data))))
  }
  stop_input("the data has no column named %s. %s", quoted(name), hint)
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
