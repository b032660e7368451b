# Which columns of a formula are the parents of which. Each column is read as a product of powers, and needs every
# other column that divides it. For terms such as a:b:c that is the rule of step(), and it extends to I(x^2).

# The library's option `parents`: column, parent, column, parent. It knows those of interactions = TRUE itself.
parent_pairs <- function(design) {
  pairs <- if (!is.null(design$encoding)) formula_parents(design)
  if (length(pairs) == 0 && !design$columns$interactions) {
    stop_input(
      "hierarchy has no products to apply to: set interactions = TRUE, or use a formula with %s",
      "a product or a power beside its parents, such as y ~ a * b or y ~ x + I(x^2)"
    )
  }
  pairs
}

formula_parents <- function(design) {
  recipes <- column_recipes(design$encoding, seq_len(design$columns$count))
  codes <- variables_of(design$encoding$terms)
  products <- lapply(recipes, function(recipe) {
    parts <- lapply(recipe$parts, function(part) {
      part_factors(part, codes[[part$variable]], design$frame[[part$variable]])
    })
    list(powers = summed(unlist(lapply(parts, `[[`, "powers"))), codings = unlist(lapply(parts, `[[`, "codings")))
  })
  terms <- vapply(recipes, `[[`, 0, "term")
  degrees <- vapply(products, function(product) sum(product$powers), 0)
  by_first_base <- split(seq_along(products), vapply(products, function(product) names(product$powers)[1], ""))
  unlist(lapply(seq_along(products), function(column) {
    nearby <- unlist(by_first_base[names(products[[column]]$powers)], use.names = FALSE)
    parents <- parents_among(nearby[degrees[nearby] < degrees[column]], products, terms, products[[column]])
    rbind(rep(column, length(parents)), parents)
  }))
}

# Of a factor or a spline, a product needs the column that it is made from. If the term has no such column, as for
# the first level of a in a/b, it takes them all to make one.
parents_among <- function(columns, products, terms, child) {
  divides <- function(parent) isTRUE(all(parent$powers <= child$powers[names(parent$powers)]))
  is_coded_alike <- function(parent) all(paste(names(parent$codings), parent$codings) %in% child_codings)
  child_codings <- paste(names(child$codings), child$codings)
  columns <- columns[vapply(products[columns], divides, NA)]
  alike <- vapply(products[columns], is_coded_alike, NA)
  columns[alike | !terms[columns] %in% terms[columns[alike]]]
}

# The `powers` of the bases in one part of a recipe, and for each base which of its `codings` the part is.
part_factors <- function(part, code, values) {
  if (is_polynomial(code, values)) {
    return(list(powers = polynomial_powers(code, colnames(values)[part$column])))
  }
  powers <- powers_of(code)
  coding <- part$column %||% part$codes
  codings <- if (!is.null(coding)) stats::setNames(rep(toString(coding), length(powers)), names(powers))
  list(powers = powers, codings = codings)
}

is_polynomial <- function(code, values) {
  is.call(code) && sub("^stats::", "", deparse1(code[[1]])) %in% c("poly", "polym") && !is.null(colnames(values))
}

# poly() names a column by its degree in each variable, as "2" or "1.0.2". One matrix may hold all the variables.
polynomial_powers <- function(code, column_name) {
  degrees <- as.double(strsplit(column_name, ".", fixed = TRUE)[[1]])
  arguments <- as.list(match.call(stats::poly, code))[-1]
  variables <- Filter(is.language, arguments[!names(arguments) %in% c("degree", "coefs", "raw", "simple")])
  if (length(variables) < length(degrees)) variables <- lapply(seq_along(degrees), function(j) call("[", code, j))
  unlist(lapply(which(degrees > 0), function(j) degrees[j] * powers_of(variables[[j]])))
}

# I(a * b^2) has the powers c(a = 1, b = 2). A change of scale or origin, as in I((x - 5)^2 / 100), changes none.
powers_of <- function(code) {
  operands <- if (is.call(code)) as.list(code)[-1]
  form <- if (is.call(code)) paste(c(deparse1(code[[1]]), vapply(operands, operand_kind, "")), collapse = " ")
  switch(form %||% "name",
    "I x" = , "( x" = , "* x number" = , "/ x number" = , "+ x number" = , "- x number" = powers_of(operands[[1]]),
    "* number x" = powers_of(operands[[2]]),
    "* x x" = c(powers_of(operands[[1]]), powers_of(operands[[2]])),
    if (identical(form, "^ x number") && is_count(operands[[2]])) {
      operands[[2]] * powers_of(operands[[1]])
    } else {
      stats::setNames(1, deparse1(code))
    }
  )
}

operand_kind <- function(code) {
  if (is.numeric(code) || is.call(code) && deparse1(code[[1]]) %in% c("mean", "sd")) "number" else "x"
}

is_count <- function(value) {
  is_number(value) && value >= 1 && value == round(value)
}

summed <- function(powers) {
  vapply(split(powers, factor(names(powers), unique(names(powers)))), sum, 0)
}
