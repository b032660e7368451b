grid <- withr::with_seed(1, data.frame(
  y = rnorm(60), a = runif(60), b = runif(60), c = runif(60), f = gl(3, 20), g = gl(2, 1, 60)
))

# A list with room for every model shows just which sets the hierarchy allows.
allowed_sets <- function(formula, ..., field = "selected") {
  listed_sets(l0bnb(formula, grid, criterion = "aic", n_best = 1000, hierarchy = TRUE, ...), field)
}

closed_sets <- function(members, needs) {
  set_names(Filter(function(set) is_closed(set, needs), all_subsets(members)))
}

test_that("whole terms make just the models that step can reach", {
  for (formula in list(y ~ a * f * g, y ~ f / g + a, y ~ a + b + a:b:c, y ~ f * splines::ns(a, 2))) {
    factors <- attr(terms(formula), "factors")
    # factor.scope() tells step() which terms it may drop.
    reachable <- function(terms) {
      droppable <- if (length(terms) > 0) factor.scope(factors[, terms, drop = FALSE], list(drop = numeric()))$drop
      unique(c(set_names(list(terms)), unlist(lapply(droppable, function(term) reachable(setdiff(terms, term))))))
    }
    expect_setequal(allowed_sets(formula, whole_terms = TRUE, field = "selected_groups"), reachable(colnames(factors)))
  }
})

test_that("a power or a product in I() needs all that divides it", {
  cases <- list(
    list(y ~ a + I(a^2) + I(a^3), list(`I(a^2)` = "a", `I(a^3)` = c("a", "I(a^2)"))),
    list(y ~ a + b + I(a * b) + I(a / b), list(`I(a * b)` = c("a", "b"))),
    list(y ~ a + log(a) + I(log(a)^2) + I(a^0.5), list(`I(log(a)^2)` = "log(a)")),
    list(y ~ a + b + I((a - mean(a))^2 / 100) + I(2 * (b - 1)^2), list(
      `I((a - mean(a))^2/100)` = "a", `I(2 * (b - 1)^2)` = "b"
    )),
    list(y ~ (a + I(a^2)) * b, list(`I(a^2)` = "a", `a:b` = c("a", "b"), `I(a^2):b` = c("I(a^2)", "a:b")))
  )
  for (case in cases) expect_setequal(allowed_sets(case[[1]]), closed_sets(labels(terms(case[[1]])), case[[2]]))
})

test_that("without whole terms, a column needs the columns that it is made from", {
  powers <- paste0("poly(a, 3)", 1:3)
  surface <- function(term) {
    needs <- list(`2.0` = "1.0", `1.1` = c("1.0", "0.1"), `0.2` = "0.1")
    setNames(lapply(needs, function(degrees) paste0(term, degrees)), paste0(term, names(needs)))
  }
  cases <- list(
    list(y ~ f * a, list(`f2:a` = c("f2", "a"), `f3:a` = c("f3", "a"))),
    list(y ~ f / a, list(`f1:a` = c("f2", "f3"), `f2:a` = "f2", `f3:a` = "f3")),
    list(y ~ poly(a, 3) + b, setNames(as.list(powers[1:2]), powers[2:3])),
    list(y ~ poly(a, b, degree = 2), surface("poly(a, b, degree = 2)")),
    list(y ~ polym(a, b, degree = 2, raw = TRUE), surface("polym(a, b, degree = 2, raw = TRUE)")),
    list(y ~ poly(cbind(a, b), degree = 2), surface("poly(cbind(a, b), degree = 2)"))
  )
  for (case in cases) {
    expect_setequal(allowed_sets(case[[1]]), closed_sets(colnames(model.matrix(case[[1]], grid))[-1], case[[2]]))
  }
})

test_that("the products of interactions = TRUE need their parents, beside a formula's own", {
  needs <- list(`a*a` = "a", `a*b` = c("a", "b"), `b*b` = "b")
  fit <- l0bnb(grid[c("a", "b")], grid$y, criterion = "aic", n_best = 99, interactions = TRUE, hierarchy = TRUE)
  expect_setequal(listed_sets(fit), closed_sets(c("a", "b", names(needs)), needs))
  expect_setequal(allowed_sets(y ~ a + b, interactions = TRUE), listed_sets(fit))
  needs <- list(`I(a^3)` = "a", `a*a` = "a", `a*I(a^3)` = "I(a^3)", `I(a^3)*I(a^3)` = "I(a^3)")
  expect_setequal(allowed_sets(y ~ a + I(a^3), interactions = TRUE), closed_sets(c("a", names(needs)), needs))
})

test_that("an included product brings its parents, and an excluded parent shuts it out", {
  expect_setequal(allowed_sets(y ~ a * b + c, include = "a:b"), c("a a:b b", "a a:b b c"))
  expect_setequal(allowed_sets(y ~ a * b, exclude = "a"), c("", "b"))
})

test_that("a level with no weight shuts out neither its factor nor the factor's products", {
  fit <- l0bnb(y ~ f * a, grid, weights = as.double(f != 2), k = 3, lambda_2 = 0, whole_terms = TRUE, hierarchy = TRUE)
  expect_equal(deviance(fit), deviance(lm(y ~ f * a, grid, subset = f != 2)))
})

test_that("each model of a hierarchy is the lm of its terms, under their names", {
  formula <- y ~ f * g * poly(a, 2)
  fit <- l0bnb(formula, grid, criterion = "aic", n_best = 99, whole_terms = TRUE, hierarchy = TRUE)
  expect_length(fit$models, 19)
  for (model in fit$models) {
    peer <- lm(reformulate(c("1", model$selected_groups), "y"), grid)
    ours <- refit(fit, rank = model$rank)
    expect_equal(model$objective, extractAIC(peer)[2])
    expect_equal(labels(terms(ours)), labels(terms(peer)))
    expect_equal(coef(ours), coef(peer))
    expect_equal(predict(fit, grid[1:9, ], rank = model$rank)[, 1], predict(ours, grid[1:9, ]))
  }
})

test_that("a term that lm would code or order otherwise is refitted on the fit's own columns", {
  grid$h <- gl(3, 2, 60)
  for (formula in list(y ~ f * h, y ~ f / h + a, y ~ f:a + h + f + f:h, y ~ 0 + f * a)) {
    fit <- l0bnb(formula, grid, criterion = "aic", n_best = 99, whole_terms = TRUE)
    for (rank in seq_along(fit$models)) {
      expected <- coef(fit, rank = rank, nonzero = TRUE)
      expected <- setNames(c(expected), rownames(expected))[c(fit$intercept, rep(TRUE, nrow(expected) - 1))]
      expect_equal(coef(refit(fit, rank = rank)), expected, ignore_attr = length(expected) == 0)
    }
  }
})

test_that("cross-validation keeps to the hierarchy", {
  data <- transform(grid, y = 9 * (a - 0.5) * (b - 0.5) + 9 * a * b + y / 10)
  cv <- function(...) cv.l0bnb(y ~ a * b, data, foldid = rep(1:3, 20), k = 1, lambda_2 = 0, ...)$fit
  expect_equal(listed_sets(cv())[1], "a:b")
  expect_match(listed_sets(cv(hierarchy = TRUE)), "^[ab]$")
})

test_that("a hierarchy with nothing to apply to is refused", {
  for (formula in list(y ~ a + f, y ~ a:b + c)) {
    expect_input_error(l0bnb(formula, grid, k = 1, hierarchy = TRUE), "hierarchy has no products")
  }
  expect_input_error(l0bnb(grid[2:3], grid$y, k = 1, hierarchy = TRUE), "interactions = TRUE")
  expect_input_error(l0bnb(y ~ a * b, grid, hierarchy = "strong"), "hierarchy must be TRUE or FALSE")
})
