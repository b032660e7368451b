test_that("seeded mixtures of options agree with enumeration, also when cut short", {
  for (seed in 1:40) {
    data <- small_problem(seed, p = 6)
    options <- withr::with_seed(seed, Filter(Negate(is.null), list(
      lambda_0 = sample(c(0.002, 0.02), 1), lambda_2 = sample(c(0, 0.01, 0.5), 1), k = sample(2:6, 1),
      weights = if (runif(1) < 0.5) sample(0:3, 40, replace = TRUE),
      intercept = runif(1) < 0.7, normalize = runif(1) < 0.7,
      include = if (runif(1) < 0.4) 5, exclude = if (runif(1) < 0.4) 1
    )))
    best <- do.call(enumerate, c(data, options))
    fit <- do.call(l0bnb, c(data, options, gap_tol = 1e-9))
    expect_equal(fit$models[[1]]$objective, best$objective, tolerance = 1e-8)
    expect_equal(c(coef(fit)), best$coef, tolerance = 1e-6)
    expect_equal(fit$models[[1]]$status, "optimal")
    hasty <- do.call(l0bnb, c(data, options, node_limit = 1))
    expect_lte(hasty$models[[1]]$lower_bound, best$objective * (1 + 1e-12))
  }
})

test_that("the default path holds distinct optimal models up to max_nonzeros", {
  data <- small_problem()
  fit <- l0bnb(data$x, data$y, max_nonzeros = 4, gap_tol = 1e-9)
  table <- as.data.frame(fit)
  expect_gt(nrow(table), 1)
  expect_lte(max(table$size), 4)
  expect_equal(anyDuplicated(t(coef(fit) != 0)), 0)
  expect_equal(table$objective, vapply(table$lambda_0, function(l0) enumerate(data$x, data$y, l0)$objective, 0))
})

test_that("a grid keeps its order, with lambda_2 varying slowest", {
  data <- small_problem()
  table <- as.data.frame(l0bnb(data$x, data$y, k = c(3, 1), lambda_2 = c(1, 0.1)))
  expect_equal(table$k, c(3, 1, 3, 1))
  expect_equal(table$lambda_2, c(1, 1, 0.1, 0.1))
})

test_that("search settings change nothing in the answer", {
  data <- small_problem()
  best <- enumerate(data$x, data$y, k = 4)
  settings <- list(
    list(branching = "strong"), list(branching = "most_fractional"), list(threads = 1),
    list(order = "breadth_first", depth_first_levels = 2), list(memory_limit = 1e9, time_limit = Inf),
    list(warm_start = coef(l0bnb(data$x, data$y, k = 2))), list(warm_start = c(g = 1))
  )
  for (setting in settings) {
    expect_equal(c(coef(do.call(l0bnb, c(data, setting, k = 4, gap_tol = 1e-9)))), best$coef, tolerance = 1e-6)
  }
})

test_that("columns can be given by position, name, factor or mask", {
  data <- small_problem()
  best <- enumerate(data$x, data$y, k = 2, include = 7, exclude = 1)
  for (pick in list(identity, function(j) letters[j], function(j) factor(letters[j]), function(j) 1:7 == j)) {
    fit <- l0bnb(data$x, data$y, k = 2, include = pick(7), exclude = pick(1))
    expect_equal(c(coef(fit)), best$coef, tolerance = 1e-6)
  }
  unnamed <- l0bnb(unname(data$x), data$y, k = 1, include = "x7")
  expect_equal(unnamed$models[[1]][c("support", "selected")], list(support = 7L, selected = "x7"))
})

test_that("a named bound binds that column alone", {
  data <- small_problem()
  free <- coef(l0bnb(data$x, data$y, k = 3, lambda_2 = 0))[, 1]
  limit <- free[["a"]] / 2
  bound <- coef(l0bnb(data$x[, 1:3], data$y, k = 3, lambda_2 = 0, upper = c(a = limit), gap_tol = 1e-10))[, 1]
  rest <- coef(lm(data$y ~ data$x[, 2:3], offset = limit * data$x[, 1]))
  expect_equal(unname(bound), unname(append(rest, limit, 1)), tolerance = 1e-6)
  expect_lt(min(free[-1]), 0)
  expect_gte(min(coef(l0bnb(data$x, data$y, k = 3, lower = 0))[-1, ]), 0)
})

test_that("a binding big_m is reported", {
  data <- small_problem()
  fit <- l0bnb(data$x, data$y, k = 2, big_m = 0.01)
  expect_true(as.data.frame(fit)$at_bound)
  expect_output(print(fit), "sits on big_m")
})

test_that("a limit is an outcome with a model and a bound", {
  for (limit in list(list(node_limit = 5), list(time_limit = 0.1))) {
    table <- as.data.frame(do.call(endless_search, limit))
    expect_equal(table$status, names(limit))
    expect_equal(table$gap, 1 - table$lower_bound / table$objective)
    expect_gt(table$gap, 1e-4)
  }
})

test_that("interactions equal the products written out", {
  data <- small_problem(p = 4)
  x <- data$x
  y <- data$y + 3 * c(scale(x[, 2] * x[, 4]) + scale(x[, 3]^2))
  pairs <- subset(expand.grid(b = 1:4, a = 1:4), a <= b)
  products <- cbind(x, `colnames<-`(x[, pairs$a] * x[, pairs$b], paste0(letters[pairs$a], "*", letters[pairs$b])))

  fit <- l0bnb(x, y, k = 1:4, interactions = TRUE, include = "b*d", gap_tol = 1e-9)
  expected <- coef(l0bnb(products, y, k = 1:4, include = "b*d", gap_tol = 1e-9))
  expect_equal(coef(fit), expected, tolerance = 1e-6)
  expect_equal(predict(fit, x), cbind(1, products) %*% expected, tolerance = 1e-6)
  expect_equal(c(predict(fit, x[, c("d", "b")], k = 1)), c(cbind(1, products) %*% expected[, 1]), tolerance = 1e-6)
})

test_that("fitting neither uses nor creates a random seed", {
  withr::local_preserve_seed()
  data <- small_problem()
  if (exists(".Random.seed", globalenv())) rm(".Random.seed", envir = globalenv())
  predict(l0bnb(data$x, data$y), data$x)
  ignoring_edges(cv.l0bnb(data$x, data$y, foldid = rep(1:2, 20), k = 1:2))
  gen_synthetic(5, 3)
  expect_false(exists(".Random.seed", globalenv()))
})
