data <- small_problem(p = 5)
x <- data$x
y <- data$y
foldid <- rep_len(1:4, 40)

test_that("errors, choices and final models equal cross-validation by enumeration", {
  weights <- rep_len(c(1, 2, 0, 1, 3), 40)
  grid <- expand.grid(k = 0:5, lambda_2 = c(0.001, 0.1))
  loss <- sapply(1:4, function(fold) {
    out <- foldid == fold
    mapply(function(k, lambda_2) {
      best <- enumerate(x[!out, ], y[!out], 0, lambda_2, k, weights[!out])
      weighted.mean((y[out] - cbind(1, x[out, ]) %*% best$coef)^2, weights[out])
    }, grid$k, grid$lambda_2)
  })
  shares <- c(tapply(weights, foldid, sum)) / sum(weights)
  cvm <- drop(loss %*% shares)
  cvsd <- sqrt(drop((loss - cvm)^2 %*% shares) / 3)
  best <- which.min(cvm)
  near <- which(cvm <= cvm[best] + cvsd[best])
  index <- c(min = best, `1se` = near[order(grid$k[near], cvm[near])[1]])

  cv <- cv.l0bnb(x, y, foldid = foldid, weights = weights, lambda_2 = c(0.001, 0.1), gap_tol = 1e-10)
  expect_equal(cv$loss, loss, tolerance = 1e-6)
  expect_equal(as.data.frame(cv)[c("cvm", "cvsd")], data.frame(cvm, cvsd), tolerance = 1e-6)
  expect_equal(cv$index, index)
  for (s in names(index)) {
    expected <- enumerate(x, y, 0, grid$lambda_2[index[s]], grid$k[index[s]], weights)$coef
    expect_equal(c(coef(cv, s)), expected, tolerance = 1e-6)
    expect_equal(c(predict(cv, x, s = paste0("lambda.", s))), c(cbind(1, x) %*% expected), tolerance = 1e-6)
  }
  expect_equal(coef(cv), coef(cv, "1se"))
})

test_that("a grid of lambda_0 is chosen from, and refitted at the chosen value", {
  expect_edge(cv <- cv.l0bnb(x, y, foldid = foldid, lambda_0 = c(1, 0.01), lambda_2 = 0.01), "smaller values")
  expect_equal(cv$index, c(min = 2, `1se` = 2))
  expect_equal(c(coef(cv)), enumerate(x, y, 0.01)$coef, tolerance = 1e-6)
})

test_that("random folds are balanced and follow set.seed", {
  run <- function(seed) withr::with_seed(seed, ignoring_edges(cv.l0bnb(x, y, nfolds = 5, k = 1:2, lambda_2 = 0.1)))
  expect_equal(c(table(run(1)$foldid)), rep(8, 5), ignore_attr = TRUE)
  expect_identical(run(1)$table, run(1)$table)
  expect_false(identical(run(1)$foldid, run(2)$foldid))
})

test_that("a formula's foldid follows the rows that are dropped", {
  folds <- rep_len(1:3, nrow(airquality))
  kept <- complete.cases(airquality) & airquality$Month > 5
  cv <- cv.l0bnb(Ozone ~ ., airquality, foldid = folds, subset = Month > 5, include = "Day")
  peer <- cv.l0bnb(airquality[kept, -1], airquality$Ozone[kept], foldid = folds[kept], include = "Day")
  expect_equal(as.data.frame(cv), as.data.frame(peer))
  expect_equal(range(cv$table$k), c(1, 5))
  expect_equal(c(predict(cv, newdata = airquality)), c(predict(peer, airquality)))
  expect_output(print(summary(cv)), "Call: cv.l0bnb\\(formula = Ozone.*3 folds.*min.*1se.*Coefficients.*Day")
})

test_that("folds get the small budget, and an unproved choice warns once", {
  noise <- gen_synthetic(40, 100, snr = 0.01)
  warnings <- capture_warnings(ignoring_edges(
    cv <- cv.l0bnb(noise$x, noise$y, foldid = foldid, k = 8:9, lambda_2 = 1e-3, node_limit = 2, final_node_limit = 200)
  ))
  expect_length(warnings, 1)
  expect_match(warnings, "gap of [0-9.]+%.*final_node_limit")
  expect_equal(unique(c(cv$status)), "node_limit")
  expect_gt(min(as.data.frame(cv$fit)$nodes), 100)
})

test_that("folds and weights that cannot work are refused", {
  expect_input_error(cv.l0bnb(x, y, nfolds = 41), "nfolds.*2 to 40")
  expect_input_error(cv.l0bnb(x, y, foldid = 1:3), "each of the 40 rows")
  expect_input_error(cv.l0bnb(x, y, foldid = rep(1, 40)), "two folds")
  expect_input_error(cv.l0bnb(x, y, weights = c(1, -1, rep(1, 38))), "row 2 has -1")
  expect_input_error(cv.l0bnb(x, y, k = 1, max_nonzeros = 3), "not both")
  expect_input_error(cv.l0bnb(x, replace(y, 4, NA), foldid = foldid), "row 4\\b")
  expect_input_error(cv.l0bnb(x, y, alpha = 1), "unknown argument: alpha")
})
