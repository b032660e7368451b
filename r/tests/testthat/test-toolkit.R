data <- small_problem()

test_that("gen_synthetic gives the toolkit's numbers", {
  made <- gen_synthetic(41, 33, supp_size = 4, rho = 0.3, snr = 5, seed = 4e9)
  # From l0bnb 1.0.0 on PyPI, with the same arguments.
  expect_equal(
    c(made$x[1, 1:2], made$x[2, 1], made$x[41, 33], made$y[c(1, 41)]),
    c(0.6206155188997906, 1.0131273638000393, 1.158777702252999, -0.8168806282117087, 0.5387146520978144,
      3.0986847803606397),
    tolerance = 1e-14
  )
  expect_equal(made$b, replace(numeric(33), c(1, 9, 17, 25), 1))
  expect_input_error(gen_synthetic(10, 5, rho = 1), "rho")
  expect_input_error(gen_synthetic(10, 0), "p must be")
})

test_that("fit_path starts where the toolkit does and stops at max_nonzeros", {
  path <- fit_path(data$x, data$y, max_nonzeros = 3)
  strongest <- max(abs(cor(data$x, data$y)))
  expect_named(path[[1]], c("B", "B0", "lambda_0", "M", "Time_exceeded"))
  expect_equal(path[[1]][c("lambda_0", "M")], list(lambda_0 = 0.99 * strongest^2 / 2.04, M = strongest / 1.02))
  sizes <- vapply(path, function(point) sum(point$B != 0), 0)
  expect_equal(which(sizes >= 3), length(path))
})

test_that("fit_path solves a given grid, with a one-based warm start", {
  point <- fit_path(data$x, data$y, lambda_0_grid = 0.01, gap_tol = 1e-9)[[1]]
  expect_equal(unname(c(point$B0, point$B)), enumerate(data$x, data$y, 0.01)$coef, tolerance = 1e-6)
  expect_false(point$Time_exceeded)
  point <- fit_path(data$x, data$y, lambda_0_grid = 0.01, lambda_0_grid_warm_start = 1)[[1]]
  expect_equal(point$M, 1.2 * abs(cor(data$x[, 1], data$y)) / 1.02)
})

test_that("BNBTree neither centres nor scales", {
  best <- enumerate(data$x, data$y, 3, 0.5, intercept = FALSE, normalize = FALSE)
  tree <- BNBTree(data$x, data$y)
  for (tuning in list(NULL, list(branching = "strong", number_of_dfs_levels = 2, warm_start = numeric(7)))) {
    solution <- do.call(tree$solve, c(list(3, 0.5, Inf, gap_tol = 1e-9), tuning))
    expect_equal(solution$cost, best$objective)
    expect_equal(unname(solution$beta), best$coef[-1], tolerance = 1e-6)
    expect_equal(solution$lower_bound[["0"]], best$objective)
    expect_lt(solution$sol_time, 3600)
  }
  expect_gte(tree$number_of_nodes, 2)
})

test_that("Gurobi and MOSEK are refused", {
  expect_input_error(fit_path(data$x, data$y, solver = "gurobi"), "Gurobi")
  expect_input_error(BNBTree(data$x, data$y)$solve(1, 1, 1, l1solver = "mosek"), "MOSEK")
})
