test_that("Cp and adjusted R squared are those of leaps", {
  skip_if_not_installed("leaps")
  x <- as.matrix(mtcars[-1])
  for (options in list(list(), list(weights = mtcars$carb / 7), list(intercept = FALSE))) {
    peer <- summary(do.call(leaps::regsubsets, c(list(x, mtcars$mpg, nvmax = 10), options)))
    fit <- do.call(l0bnb, c(list(x, mtcars$mpg, k = 1:10, lambda_2 = 0, gap_tol = 1e-9), options))
    expect_equal(as.data.frame(fit)$cp, peer$cp)
    expect_equal(as.data.frame(fit)$adj_r2, peer$adjr2)
    expect_equal(summary(fit)$best[c("cp", "adj_r2")], c(cp = which.min(peer$cp), adj_r2 = which.max(peer$adjr2)))
    expect_equal(coef(fit, criterion = "adj_r2"), coef(fit, k = which.max(peer$adjr2)))
  }
})

test_that("Cp is refused where the columns are too many for it", {
  data <- small_problem(n = 8, p = 9)
  fit <- l0bnb(data$x, data$y, k = 1:2)
  expect_input_error(coef(fit, criterion = "cp"), "no model has a value of Cp")
  expect_no_match(capture.output(summary(fit)), "Cp|NaN")
})

test_that("the scale of the weights changes no choice, and n counts the rows that have weight", {
  weights <- rep_len(c(0, 1, 2, 5), 32)
  for (scale in c(1 / sum(weights), 1, 1000)) {
    fit <- l0bnb(mpg ~ ., mtcars, weights = scale * weights, k = 1:10, lambda_2 = 0)
    peers <- lapply(fit$models, function(model) lm(reformulate(model$selected, "mpg"), mtcars, weights = weights))
    expect_equal(diff(as.data.frame(fit)$bic), diff(vapply(peers, BIC, 0)))
    expect_equal(diff(as.data.frame(fit)$aic), diff(vapply(peers, AIC, 0)))
    expect_equal(nobs(fit), 24)
  }
})

test_that("a ridge is shown in every printed fit, and is no misfit in a criterion", {
  fit <- l0bnb(Employed ~ ., longley, k = 6)
  peer <- lm(Employed ~ ., longley)
  expect_equal(as.data.frame(fit)$aic, extractAIC(peer)[2])
  expect_equal(as.data.frame(fit)$adj_r2, summary(peer)$adj.r.squared)
  cv <- cv.l0bnb(Employed ~ ., longley, foldid = rep(1:4, 4), lambda_2 = 0.01, k = 6)
  for (shown in list(fit, summary(fit), cv, summary(cv))) expect_output(print(shown), "lambda_2.*\n.* 0\\.01 ")
  expect_output(print(summary(fit)), "Note: A ridge")
  expect_no_match(capture.output(summary(update(fit, lambda_2 = 0))), "ridge")
})

test_that("a choice at the edge of the grid names the option to raise", {
  data <- gen_synthetic(200, 16, supp_size = 13, snr = 100)
  path <- l0bnb(data$x, data$y)
  for (pick in list(coef, predict, refit, fitted)) expect_edge(pick(path, criterion = "bic"), "Raise max_nonzeros")
  expect_output(print(summary(path)), "For .*BIC.*max_nonzeros")
  expect_edge(coef(l0bnb(data$x, data$y, k = 1:5), criterion = "aic"), "larger values of k")
  expect_edge(coef(l0bnb(data$x, data$y, k = 14:16), criterion = "bic"), "smaller values of k")
  expect_silent(best <- coef(l0bnb(data$x, data$y, k = 1:16), criterion = "bic"))
  expect_equal(unname(best[-1, 1] != 0), data$b != 0)

  folds <- rep(1:2, 100)
  expect_edge(cv.l0bnb(data$x, data$y, foldid = folds, max_nonzeros = 3, lambda_2 = 0), "Raise max_nonzeros")
  expect_silent(cv.l0bnb(data$x, data$y, foldid = folds, lambda_2 = 0))
})

test_that("the empty model is a candidate", {
  noise <- withr::with_seed(1, data.frame(y = rnorm(100), matrix(rnorm(400), 100)))
  expect_equal(names(coef(step(lm(y ~ ., noise), k = log(100), trace = 0))), "(Intercept)")
  for (fit in list(l0bnb(y ~ ., noise, k = 1:3), l0bnb(y ~ ., noise))) {
    expect_equal(coef(fit, criterion = "bic", nonzero = TRUE)[, 1], mean(noise$y), ignore_attr = TRUE)
    expect_equal(coef(refit(fit, criterion = "bic")), coef(lm(y ~ 1, noise)))
  }
  forced <- l0bnb(y ~ ., noise, k = 2:3, include = "X2", lambda_2 = 0)
  expect_equal(coef(forced, criterion = "bic", nonzero = TRUE)[, 1], coef(lm(y ~ X2, noise)))
  expect_output(print(summary(forced)), "BIC: m0.*m0 is the model with no variables but")
})
