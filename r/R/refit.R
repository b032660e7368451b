# A chosen model as a formula in the user's own variables, and as an lm or a glm.

refit <- function(object, ...) {
  UseMethod("refit")
}

refit.l0bnb <- function(object, ...) {
  object <- with_data(object, "refit", parent.frame())
  refitted(object, pick_one(object, "refit", ...))
}

refitted <- function(object, model) {
  linear <- linear_model(object, model)
  fit <- fit_kept_data(linear, kept_variables(object, linear$variables), object$kept$weights, object$family)
  fit <- with_coefficient_names(fit, c(if (object$intercept) "(Intercept)", model$selected))
  fit$call <- refit_call(object, linear)
  fit$na.action <- object$na.action
  fit$model <- structure(fit$model, na.action = object$na.action)
  warn_bounds_broken(model, stats::coef(fit)[seq_along(model$support) + object$intercept])
  fit
}

fitter_name <- function(family) {
  if (family == "gaussian") "lm" else "glm"
}

# The model's `formula` and `contrasts`. The `variables` in it are known by their position, with the code that
# is `shown` for each and that which is safe to `predict` with.
linear_model <- function(fit, model) {
  used <- used_columns(list(model), fit$columns)
  source <- if (is.null(fit$encoding)) table_source(fit, used) else formula_source(fit$encoding, used)
  if (fit$has_offset_argument) source <- with_offset_variable(source, fit)
  factors <- candidate_factors(fit$columns, model$support)
  singles <- source$recipes[match(factors$first[is.na(factors$second)], used)]
  is_whole <- in_whole_term(singles, fit$intercept)

  code_of <- function(variable, kind) source[[kind]][[match(variable, source$positions)]]
  codes <- lapply(seq_along(model$support), function(i) {
    recipes <- source$recipes[match(stats::na.omit(c(factors$first[i], factors$second[i])), used)]
    parts <- do.call(c, lapply(recipes, `[[`, "parts"))
    if (isTRUE(is_whole[i])) {
      return(joined(":", lapply(parts, function(part) code_of(part$variable, "shown"))))
    }
    product_code(lapply(parts, function(part) part_code(part, code_of(part$variable, "predict"))))
  })
  constant <- if (!fit$intercept) 0 else if (length(codes) == 0) 1
  right <- c(constant, unique(codes), lapply(source$offsets, code_of, "shown"))
  whole <- names(attr(fit$encoding$terms, "dataClasses"))[recipe_variables(singles[is_whole])]
  contrasts <- fit$encoding$contrasts[names(fit$encoding$contrasts) %in% whole]
  left <- response_code(source$shown[[1]], fit$classes)
  list(
    formula = stats::as.formula(call("~", left, joined("+", right)), source$environment),
    variables = source, contrasts = if (length(contrasts) > 0) contrasts
  )
}

# glm() reads a factor, a logical, or 0 and 1. Other classes are compared with the event.
response_code <- function(code, classes) {
  if (is.character(classes) || (is.numeric(classes) && any(classes != 0:1))) call("==", code, classes[2]) else code
}

# The argument becomes an offset() term, at a position of its own. As an argument, predict() would recycle it.
offset_position <- -1

with_offset_variable <- function(source, fit) {
  code <- call("offset", if (is.null(fit$encoding)) as.name(offset_name(fit)) else fit$call[["offset"]])
  # A formula reads two equal terms as one.
  while (any(vapply(source$shown, identical, NA, code))) code[[2]] <- call("(", code[[2]])
  added <- list(positions = offset_position, offsets = offset_position, shown = list(code), predict = list(code))
  for (name in names(added)) source[[name]] <- c(source[[name]], added[[name]])
  source
}

# For each column, whether the name of its term gives lm() just the chosen columns. Otherwise each is written out.
in_whole_term <- function(recipes, intercept) {
  terms <- vapply(recipes, `[[`, 0, "term")
  whole <- list()
  for (recipe in recipes[!duplicated(terms)]) {
    if (sum(terms == recipe$term) == recipe$width && is_coded_as_before(recipe$parts, whole, intercept)) {
      whole <- c(whole, list(recipe))
    }
  }
  terms %in% vapply(whole, `[[`, 0, "term")
}

# lm() codes a factor by contrasts only if an `earlier` term holds the rest of its term, and orders a term's
# columns by where its variables first appear.
is_coded_as_before <- function(parts, earlier, intercept) {
  variables_in <- function(parts) vapply(parts, `[[`, 0, "variable")
  margins <- lapply(earlier, function(recipe) variables_in(recipe$parts))
  keeps_coding <- function(part) {
    rest <- setdiff(variables_in(parts), part$variable)
    has_margin <- length(rest) == 0 || any(vapply(margins, function(margin) all(rest %in% margin), NA))
    intercept && if (part$by_contrasts) has_margin && part$width == length(part$levels) - 1 else !has_margin
  }
  wide <- variables_in(Filter(function(part) part$width > 1, parts))
  factors <- Filter(function(part) !is.null(part$levels), parts)
  all(vapply(factors, keeps_coding, NA)) && !is.unsorted(match(wide, c(unlist(margins), wide)))
}

# A formula reads a:a as a.
product_code <- function(codes) {
  joined(":", lapply(unique(codes), function(code) {
    power <- sum(vapply(codes, identical, NA, code))
    if (power == 1) code else bquote(I(.(code)^.(as.double(power))))
  }))
}

formula_source <- function(encoding, used) {
  recipes <- column_recipes(encoding, used)
  offsets <- attr(encoding$terms, "offset")
  positions <- unique(c(1, recipe_variables(recipes), offsets))
  casts <- lapply(encoding$casts, as.name)
  code_of <- function(kind) {
    lapply(variables_of(encoding$terms, kind)[positions], replace_code, casts, lapply(casts, as_numeric_code))
  }
  list(
    recipes = recipes, positions = positions, offsets = offsets, shown = code_of("variables"),
    predict = code_of("predvars"), environment = environment(encoding$terms)
  )
}

# The columns of a matrix are variables of their own names, beside a response at position 0.
table_source <- function(fit, used) {
  names <- make.unique(c(".", candidate_names(fit$columns, used)))[-1]
  codes <- lapply(names, as.name)
  is_cast <- used %in% fit$kept$casts
  codes[is_cast] <- lapply(codes[is_cast], as_numeric_code)
  codes <- c(as.name(response_name(fit)), codes)
  list(
    recipes = lapply(used, function(j) list(term = j, width = 1, parts = list(list(variable = j, width = 1)))),
    positions = c(0, used), shown = codes, predict = codes, environment = globalenv()
  )
}

response_name <- function(fit) {
  code <- fit$call$y
  if (is.call(code) && identical(code[[1]], quote(`$`))) code <- code[[3]]
  name <- if (is.name(code) && !startsWith(as.character(code), ".")) as.character(code) else "y"
  name_beside_columns(name, fit$columns)
}

offset_name <- function(fit) {
  name_beside_columns("offset", fit$columns, response_name(fit))
}

name_beside_columns <- function(name, columns, taken = NULL) {
  is_column <- function(name) if (is.null(columns$names)) grepl("^x[0-9]+$", name) else name %in% columns$names
  while (is_column(name) || name %in% taken) name <- paste0(name, "_")
  name
}

as_numeric_code <- function(code) {
  call("as.numeric", code)
}

# Replaces each outermost piece of `code` that is in `from`.
replace_code <- function(code, from, to) {
  at <- Position(function(other) identical(other, code), from)
  if (!is.na(at)) {
    return(to[[at]])
  }
  for (i in seq_along(code)[-1]) {
    if (is.call(code) && !identical(code[[i]], quote(expr = ))) { # nolint: spaces_inside_linter. The gap in x[, 1].
      code[i] <- list(replace_code(code[[i]], from, to))
    }
  }
  code
}

# A data frame of the variables' values, in their order.
kept_variables <- function(fit, variables) {
  positions <- setdiff(variables$positions, offset_position)
  if (!is.null(fit$encoding)) {
    names <- names(attr(fit$encoding$terms, "dataClasses"))[positions]
    return(fit$kept$frame[c(names, if (fit$has_offset_argument) offset_column)])
  }
  rows <- training_rows(fit, positions[-1])
  frame <- data.frame(if (is.null(fit$classes)) fit$kept$y else fit$classes[fit$kept$y + 1], rows$values)
  if (fit$has_offset_argument) frame <- cbind(frame, fit$kept$offset)
  names(frame) <- vapply(variables$shown, all.vars, "")
  if (!anyDuplicated(rows$names) && !anyNA(rows$names)) row.names(frame) <- rows$names
  frame
}

# The kept values are those of whole variables such as log(x). So lm() is first told to read them in place of
# computing them, and then how to compute them for new data.
fit_kept_data <- function(linear, data, weights, family) {
  variables <- linear$variables
  names(data) <- sprintf(".variable%d", seq_along(data))
  stored <- lapply(names(data), as.name)
  terms <- stats::terms(linear$formula, keep.order = TRUE)
  codes <- attr(terms, "variables")
  attr(terms, "predvars") <- replace_code(codes, c(variables$shown, variables$predict), c(stored, stored))
  data$.weights <- weights
  fitter <- c(getExportedValue("stats", fitter_name(family)), if (family != "gaussian") list(family = family))
  fit <- eval(as.call(c(fitter, list(
    formula = quote(terms), data = quote(data), weights = if (!is.null(weights)) quote(.weights),
    contrasts = linear$contrasts, na.action = NULL
  ))))
  safe_code <- function(code) {
    at <- Position(function(shown) identical(shown, code), variables$shown)
    if (is.na(at)) code else variables$predict[[at]]
  }
  attr(fit$terms, "predvars") <- as.call(lapply(codes, safe_code))
  attr(fit$model, "terms") <- fit$terms
  if (family != "gaussian") fit[c("formula", "data")] <- list(linear$formula, fit$model)
  fit
}

# The coefficient of as.numeric(cyl == "6") is called cyl6, as it is in the fit.
with_coefficient_names <- function(fit, names) {
  old <- names(fit$coefficients)
  if (length(old) != length(names) || all(old == names)) {
    return(fit)
  }
  fit$x <- `colnames<-`(stats::model.matrix(fit), names)
  names(fit$coefficients) <- names
  colnames(fit$qr$qr) <- names[fit$qr$pivot]
  if (inherits(fit, "glm")) dimnames(fit$R) <- rep(list(colnames(fit$qr$qr)), 2)
  names(fit$effects)[seq_len(fit$rank)] <- names[fit$qr$pivot[seq_len(fit$rank)]]
  fit
}

# The call that gives the same lm or glm from the user's data, for print() and update().
refit_call <- function(fit, linear) {
  given <- Filter(is.language, as.list(fit$call)[-1])
  call <- call(fitter_name(fit$family), formula = linear$formula)
  if (fit$family != "gaussian") call$family <- as.name(fit$family)
  if (is.null(fit$encoding)) {
    if (all(c("x", "y") %in% names(given))) {
      response <- stats::setNames(given["y"], response_name(fit))
      if (fit$has_offset_argument) response[[offset_name(fit)]] <- fit$call[["offset"]]
      call$data <- as.call(c(quote(data.frame), given[["x"]], response, check.names = FALSE))
      if (is.null(fit$columns$names)) {
        made_up <- bquote(paste0("x", 1:.(as.double(fit$columns$count))))
        call$data <- bquote(setNames(.(call$data), c(.(made_up), .(names(response)))))
      }
    }
  } else {
    call$data <- given[["data"]]
    call$subset <- same_rows_code(fit, linear$variables$positions)
    call$na.action <- given[["na.action"]]
    if (!is.null(fit$call$contrasts)) call$contrasts <- linear$contrasts
  }
  if (!is.null(fit$kept$weights)) call$weights <- fit$call$weights
  call
}

# Rows that lack a variable stay out, even when the model does not use it.
same_rows_code <- function(fit, positions) {
  terms <- fit$encoding$terms
  variables <- variables_of(terms)
  is_incomplete <- names(attr(terms, "dataClasses"))[seq_along(variables)] %in% names(fit$incomplete)
  unused <- variables[setdiff(which(is_incomplete), positions)]
  if (length(unused) == 0 || is.null(fit$na.action)) {
    return(fit$call$subset)
  }
  complete <- as.call(c(quote(complete.cases), unused))
  if (is.null(fit$call$subset)) {
    return(complete)
  }
  bquote(intersect(seq_len(NROW(.(variables[[1]])))[.(fit$call$subset)], which(.(complete))))
}

warn_bounds_broken <- function(model, slopes) {
  slack <- 1e-8 * abs(slopes)
  broken <- which(slopes < (model$least %||% -Inf) - slack | slopes > (model$most %||% Inf) + slack)
  if (length(broken) > 0) {
    names <- listed(quoted(model$selected[broken]))
    warn("bounds", "%s knows no bounds, and the refit breaks those of %s", fitter_name(model$family), names)
  }
}
