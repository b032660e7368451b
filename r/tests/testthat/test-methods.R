data <- small_problem()
x <- data$x
fit <- l0bnb(x, data$y, k = 0:5, lambda_2 = 0, gap_tol = 1e-9)

test_that("coef has the intercept first and a column for each model", {
  expect_equal(dimnames(coef(fit)), list(c("(Intercept)", letters[1:7]), paste0("m", 1:6)))
  expect_equal(coef(fit, k = 0, nonzero = TRUE), matrix(mean(data$y), dimnames = list("(Intercept)", "m1")))
  expect_equal(coef(fit, k = c(3, 1)), coef(fit)[, c(4, 2)])
  expect_equal(coef(fit, which = 2:3), coef(fit)[, 2:3])
})

test_that("a path is picked by size or by a printed lambda_0, and never interpolated", {
  path <- l0bnb(x, data$y)
  table <- as.data.frame(path)
  expect_equal(coef(path, lambda_0 = signif(table$lambda_0[2], 4)), coef(path, which = 2))
  expect_equal(coef(path, k = table$size[2]), coef(path, which = 2))
  expect_input_error(coef(path, lambda_0 = mean(table$lambda_0[1:2])), "never interpolated")
  expect_input_error(coef(fit, k = 6), "k = 6.*0, 1, 2")
  expect_input_error(coef(fit, which = 7), "1 to 6")
  expect_input_error(coef(fit, s = 0.1), "unknown argument: s")
})

test_that("the criteria are those of extractAIC", {
  peers <- lapply(fit$models, function(model) lm(y ~ ., data.frame(y = data$y, x[, model$support, drop = FALSE])))
  bic <- vapply(peers, function(peer) extractAIC(peer, k = log(40))[2], 0)
  table <- as.data.frame(fit)
  expect_equal(table$aic, vapply(peers, function(peer) extractAIC(peer)[2], 0))
  expect_equal(table$bic, bic)
  expect_equal(table$ebic, bic + 2 * lchoose(7, 0:5))
  expect_equal(coef(fit, criterion = "bic"), coef(fit, which = which.min(bic)))
  expect_equal(summary(fit)$best[["bic"]], which.min(bic))
})

test_that("predict matches columns by name, else by position", {
  expected <- cbind(1, x) %*% coef(fit)
  expect_equal(predict(fit, unname(x)), expected)
  expect_equal(predict(fit, x[, 7:1]), expected)
  expect_equal(predict(fit, data.frame(label = "text", x[, 7:1])), expected, ignore_attr = "dimnames")
  expect_equal(predict(fit, x[2, ]), expected[2, , drop = FALSE])
  expect_equal(predict(fit, x[0, ]), expected[0, ])
  expect_equal(predict(fit, x, k = 0), expected[, 1, drop = FALSE])
  expect_input_error(predict(fit, x[, -1]), "no column named \"a\"")
  expect_input_error(predict(fit, cbind(x, a = 1)), "several columns named \"a\"")
  expect_input_error(predict(fit, unname(x[, -1])), "6 columns.*7")
  expect_equal(predict(fit), expected)
})

test_that("a missing value spoils only the predictions that use it", {
  x[3, "b"] <- NA
  unknown <- is.na(predict(fit, x))
  expect_equal(unknown[3, ], coef(fit)["b", ] != 0)
  expect_false(any(unknown[-3, ]))
})

test_that("print and summary show each model, its proof and its variables", {
  expect_output(print(fit), "Call: l0bnb\\(x = x.*m4 +3 +0 +3 .*0.00% optimal")
  expect_output(print(summary(fit)), "40 rows, 7 candidate columns.*m1 \\(none\\).*m4 a, b, c\n")
  expect_equal(summary(fit)$which["m4", c("a", "b", "c")], c(a = TRUE, b = TRUE, c = TRUE))
  expect_lt(length(capture.output(do.call(l0bnb, c(data, k = 1)))), 10)
})
