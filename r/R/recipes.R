# How each column of a formula's model matrix is made from its variables. That lets a model be predicted and
# refitted from only the variables that it uses.
#
# A recipe is a term's position and a list of parts, whose product is the column. A part is a `variable`, or one
# `column` of it, or its `levels` with a number for each in `codes`, which are dummies unless `by_contrasts`. Its
# `width` is the number of parts that the variable brings to the term.

variables_of <- function(terms, which = "variables") {
  as.list(attr(terms, which))[-1]
}

# The recipes of the columns at `positions`. Each knows the `width` of its term.
column_recipes <- function(encoding, positions) {
  if (length(positions) == 0) {
    return(list())
  }
  pattern <- coding_pattern(encoding)
  choices <- lapply(seq_len(ncol(pattern)), function(term) {
    lapply(which(pattern[, term] > 0), function(variable) variable_parts(encoding, variable, pattern[variable, term]))
  })
  widths <- vapply(choices, function(parts) if (length(parts) == 0) 0 else prod(lengths(parts)), 0)
  terms <- rep(seq_along(widths), widths)
  lapply(positions, function(position) {
    term <- terms[position]
    # The first variable of a term varies fastest.
    picks <- arrayInd(position - match(term, terms) + 1, lengths(choices[[term]]))
    list(term = term, width = widths[term], parts = unname(Map(`[[`, choices[[term]], picks)))
  })
}

# For each variable and term: 0 if absent, 1 if coded by contrasts, and 2 if by a dummy for every level.
# model.matrix() amends the terms' own table in these two ways, and does not return it.
coding_pattern <- function(encoding) {
  pattern <- unname(attr(encoding$terms, "factors"))
  pattern[1, colSums(pattern > 0) == 1] <- 0L # the response is no predictor of itself
  if (attr(encoding$terms, "intercept") == 0) {
    is_factor <- vapply(seq_len(nrow(pattern)), function(variable) !is.null(levels_of(encoding, variable)), NA)
    first <- which(pattern > 0 & is_factor)[1]
    if (!is.na(first)) pattern[first] <- 2L
  }
  pattern
}

levels_of <- function(encoding, variable) {
  class <- attr(encoding$terms, "dataClasses")[variable]
  if (variable > 1 && class == "logical") c(FALSE, TRUE) else encoding$xlevels[[names(class)]]
}

# A part for each column that a variable brings to a term.
variable_parts <- function(encoding, variable, coding) {
  class <- attr(encoding$terms, "dataClasses")[variable]
  levels <- levels_of(encoding, variable)
  if (!is.null(levels)) {
    classes <- structure(factor(levels, levels, exclude = NULL), contrasts = encoding$contrasts[[names(class)]])
    codes <- unname(as.matrix(stats::contrasts(classes, contrasts = coding == 1)))
    part <- list(variable = variable, width = ncol(codes), levels = levels, by_contrasts = coding == 1)
    return(lapply(seq_len(ncol(codes)), function(j) c(part, list(codes = codes[, j]))))
  }
  if (!startsWith(class, "nmatrix.")) {
    return(list(list(variable = variable, width = 1)))
  }
  width <- as.integer(substring(class, 9))
  lapply(seq_len(width), function(j) list(variable = variable, width = width, column = as.double(j)))
}

# The R code for a part, given that for its variable.
part_code <- function(part, variable) {
  if (!is.null(part$column)) {
    return(bquote(.(variable)[, .(part$column)]))
  }
  if (is.null(part$levels)) {
    return(variable)
  }
  level <- part$levels[part$codes != 0]
  if (length(level) == 1 && !is.na(level) && sum(part$codes) == 1) {
    return(bquote(as.numeric(.(variable) == .(level))))
  }
  bquote(.(part$codes)[match(.(variable), .(part$levels))])
}

recipe_variables <- function(recipes) {
  sort(unique(unlist(lapply(recipes, function(recipe) lapply(recipe$parts, `[[`, "variable")))))
}

# The columns that the recipes make from a frame, which has the variables under the model frame's names.
cook_columns <- function(recipes, encoding, frame) {
  names <- names(attr(encoding$terms, "dataClasses"))
  cook_part <- function(part) {
    as.double(eval(part_code(part, quote(values)), list(values = frame[[names[part$variable]]]), baseenv()))
  }
  columns <- lapply(recipes, function(recipe) Reduce(`*`, lapply(recipe$parts, cook_part)))
  matrix(as.double(unlist(columns)), nrow(frame), length(recipes))
}

offset_names <- function(encoding) {
  names(attr(encoding$terms, "dataClasses"))[attr(encoding$terms, "offset")]
}

as_new_data <- function(data) {
  if (is_arrow(data)) data <- arrow_as_r(data)
  if (is.matrix(data)) data <- as.data.frame(if (is_numbers(data)) plain_numbers(data) else data)
  if (!is.list(data)) stop_input("a fit to a formula predicts from a data frame, but newx is %s", describe(data))
  data
}

# The frame of the recipes' variables and the offsets in new data. A row with a missing value stays.
new_frame <- function(recipes, encoding, data) {
  needed <- c(recipe_variables(recipes), attr(encoding$terms, "offset"))
  if (length(needed) == 0) {
    return(as.data.frame(data)[0])
  }
  classes <- attr(encoding$terms, "dataClasses")[needed]
  terms <- stats::terms(stats::as.formula(
    call("~", joined("+", variables_of(encoding$terms)[needed])), environment(encoding$terms)
  ))
  attr(terms, "predvars") <- attr(encoding$terms, "predvars")[c(1, needed + 1)]
  # R reads a column of nothing but NA as logical.
  for (name in intersect(names(classes)[classes == "numeric"], names(data))) {
    if (is.logical(data[[name]]) && all(is.na(data[[name]]))) data[[name]] <- as.double(data[[name]])
  }
  plain <- without_integer64(terms, data)
  xlevels <- encoding$xlevels[names(encoding$xlevels) %in% names(classes)]
  explaining_text(terms = terms, data = data, {
    frame <- with_plain_numbers(stats::model.frame(plain$terms, plain$data, na.action = NULL, xlev = xlevels))
    stats::.checkMFClasses(classes, frame)
    frame
  })
}

joined <- function(operator, codes) {
  Reduce(function(left, right) call(operator, left, right), codes)
}
