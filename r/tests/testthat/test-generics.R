cars <- mixed_cars()

test_that("the generics of a full model say what they say of lm", {
  air <- transform(airquality, Month = factor(Month), weight = Day %% 3)
  formula <- log(Ozone) ~ poly(Wind, 2) + Solar.R + Month + offset(Temp / 50)
  for (action in list(na.omit, na.exclude)) {
    peer <- lm(formula, air, subset = Day > 2, weights = weight, na.action = action)
    fit <- l0bnb(formula, air, subset = Day > 2, weights = weight, na.action = action, k = 7, lambda_2 = 0)
    cv <- cv.l0bnb(formula, air, subset = Day > 2, weights = weight, na.action = action, k = 7, lambda_2 = 0)
    for (generic in list(fitted, residuals, nobs, deviance, df.residual, sigma, stats::formula)) {
      expect_equal(generic(fit), generic(peer))
      expect_equal(generic(cv), generic(peer))
    }
    expect_equal(weights(fit), weights(peer))
    expect_equal(residuals(fit, "pearson"), residuals(peer, "pearson"))
    expect_equal(predict(fit)[, 1], predict(peer))
    expect_equal(model.frame(fit)[[1]], model.frame(peer)[[1]])
  }
})

test_that("several models have a column each, and the selectors pick among them", {
  x <- as.matrix(mtcars[-1])
  fit <- l0bnb(x, mtcars$mpg, k = 0:4)
  expected <- cbind(1, x) %*% coef(fit)
  expect_equal(fitted(fit), expected)
  expect_equal(residuals(fit), mtcars$mpg - expected)
  expect_equal(deviance(fit), colSums((mtcars$mpg - expected)^2))
  expect_equal(residuals(fit, k = 2), mtcars$mpg - expected[, 3])
  expect_equal(df.residual(fit, k = 1:2), c(m2 = 30, m3 = 29))
  expect_input_error(residuals(fit, size = 2), "size \\(use k")
  expect_input_error(formula(fit), "needs one model, not 5")
})

test_that("a fit's data is its own, whatever becomes of the user's", {
  frame <- mtcars
  fit <- l0bnb(mpg ~ wt, frame, k = 1, lambda_2 = 0)
  rm(frame)
  expect_equal(residuals(fit), residuals(lm(mpg ~ wt, mtcars)))
})

test_that("formula gives what was fitted, or the picked model", {
  fit <- l0bnb(mpg ~ ., mtcars[c("mpg", "wt", "qsec", "drat")], k = 1:2, lambda_2 = 0)
  expect_equal(formula(fit), mpg ~ wt + qsec + drat)
  expect_equal(formula(fit, k = 2), mpg ~ wt + qsec)
  expect_equal(formula(fit, which = 0), mpg ~ 1)
})

test_that("update builds on the formula that was fitted, with its dot written out", {
  formula <- mpg ~ wt + hp
  fit <- l0bnb(formula, mtcars, k = 3, lambda_2 = 0)
  cv <- cv.l0bnb(formula, mtcars, foldid = mtcars$gear, k = 3, lambda_2 = 0)
  formula <- qsec ~ drat
  expected <- coef(lm(mpg ~ wt + hp + disp, mtcars))
  expect_equal(coef(update(fit, . ~ . + disp))[, 1], expected)
  expect_equal(coef(update(cv, . ~ . + disp))[, 1], expected)
  dotted <- l0bnb(mpg ~ ., mtcars, k = 10, lambda_2 = 0)
  expect_equal(coef(update(dotted, . ~ . - wt))[, 1], coef(lm(mpg ~ . - wt, mtcars)))
})

test_that("a response that is also on the right is dropped, as in lm", {
  fit <- suppressWarnings(l0bnb(mpg ~ mpg + wt + cyl, cars, k = 3, lambda_2 = 0))
  peer <- lm(mpg ~ wt + cyl, cars)
  expect_equal(predict(fit, cars[-1])[, 1], fitted(peer))
  expect_equal(coef(refit(fit)), coef(peer))
})

test_that("predict needs only the variables of the picked model", {
  fit <- l0bnb(mpg ~ wt + am + log(qsec) + gear, cars, k = c(1, 5), lambda_2 = 0)
  expected <- predict(lm(mpg ~ wt, cars), data.frame(wt = 3))
  unused <- list(list(), list(am = "hover"), list(qsec = NA), list(qsec = "slow", gear = 7))
  for (others in unused) expect_equal(predict(fit, data.frame(c(wt = 3, others)), k = 1)[[1]], expected[[1]])
  expect_equal(c(predict(fit, data.frame(other = 1:2), which = 0)), rep(mean(cars$mpg), 2))
  expect_equal(predict(fit, data.frame(wt = NA), k = 1)[[1]], NA_real_)
  expect_error(predict(fit, transform(cars, am = "hover"), k = 5), "new level")
})

test_that("tidy and glance give a row for each coefficient and each model", {
  skip_if_not_installed("generics")
  fit <- l0bnb(mpg ~ ., mtcars, k = 1:3, lambda_2 = 0)
  peer <- lm(mpg ~ wt + qsec + am, mtcars)
  expect_equal(generics::tidy(fit)$model, rep(c("m1", "m2", "m3"), 2:4))
  tidy <- generics::tidy(fit, k = 3)
  expect_equal(setNames(tidy$estimate, tidy$term), coef(peer))
  expect_equal(
    as.list(generics::glance(fit)[3, c("r.squared", "adj.r.squared", "deviance", "nobs")]),
    c(summary(peer)[c("r.squared", "adj.r.squared")], deviance = deviance(peer), nobs = 32)
  )
  expect_equal(coef(generics::refit(fit, k = 3)), coef(peer))

  cv <- cv.l0bnb(mpg ~ wt + qsec + am, mtcars, foldid = rep(1:4, 8), k = 3, lambda_2 = 0)
  expect_equal(generics::tidy(cv)$estimate, unname(coef(peer)))
  expect_equal(generics::glance(cv, s = "min")[c("model", "cvm")], data.frame(model = "min", cvm = cv$table$cvm))
})
