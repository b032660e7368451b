cars <- mixed_cars()

test_that("refit gives the lm that a user would have typed", {
  fit <- l0bnb(mpg ~ ., mtcars, k = 1:4, lambda_2 = 0.001)
  model <- refit(fit, k = 3)
  peer <- lm(reformulate(fit$models[[3]]$selected, "mpg"), mtcars)
  expect_identical(class(model), "lm")
  for (report in list(coef, vcov, confint, anova, drop1, AIC, cooks.distance, formula)) {
    expect_equal(report(model), report(peer), ignore_formula_env = TRUE)
  }
  expect_equal(predict(model, mtcars, interval = "prediction"), predict(peer, mtcars, interval = "prediction"))
  expect_equal(coef(update(model, . ~ . + carb)), coef(update(peer, . ~ . + carb)))
})

test_that("any columns of a formula are predicted and refitted as the model matrix has them", {
  withr::local_seed(1)
  formulas <- list(
    mpg ~ cyl * wt + am + vs, log(mpg) ~ poly(hp, 3) + scale(wt) + gear + offset(qsec / 50), mpg ~ 0 + cyl + am:wt + vs,
    mpg ~ am / wt + I(hp^2) + factor(carb > 2), mpg ~ 0 + wt + vs:qsec + am, mpg ~ splines::ns(disp, 2) * am + wt:hp
  )
  rows <- c(20, 5, 1)
  for (formula in formulas) {
    for (contrasts in list(NULL, list(cyl = "contr.sum", am = "contr.helmert"))) {
      contrasts <- contrasts[names(contrasts) %in% all.vars(formula)]
      if (length(contrasts) == 0) contrasts <- NULL
      whole <- lm(formula, cars, weights = carb, contrasts = contrasts, x = TRUE, y = TRUE)
      is_column <- attr(whole$x, "assign") > 0
      for (size in c(1, 3, sum(is_column))) {
        chosen <- sort(sample(sum(is_column), size))
        fit <- l0bnb(formula, cars, weights = carb, contrasts = contrasts, k = size, include = chosen, lambda_2 = 0)
        columns <- whole$x[, c(which(!is_column), which(is_column)[chosen]), drop = FALSE]
        peer <- lm.wfit(columns, whole$y, cars$carb, offset = whole$offset)
        model <- refit(fit)
        expect_equal(coef(model), coef(peer))
        expect_equal(predict(model, droplevels(cars[rows, -1])), fitted(peer)[rows])
        expect_equal(predict(fit, droplevels(cars[rows, -1]))[, 1], fitted(peer)[rows])
        expect_equal(fitted(update(model)), fitted(peer))
      }
    }
  }
})

test_that("the refit keeps to the rows that the choice was made on", {
  fit <- l0bnb(Temp ~ ., airquality, subset = Month > 5, k = 1, include = "Wind")
  peer <- lm(Temp ~ Wind, na.omit(airquality), subset = Month > 5)
  expect_equal(coef(summary(refit(fit))), coef(summary(peer)))
  expect_equal(coef(update(refit(fit))), coef(peer))
})

test_that("a fit to a matrix or a frame refits in the names of its columns", {
  frame <- setNames(cars[c("wt", "vs", "hp")], c("weight (t)", "y", "stop('run')"))
  peer <- lm(cars$mpg ~ wt + vs + hp, cars)
  for (x in list(frame, data.matrix(frame))) {
    model <- refit(l0bnb(x, cars$mpg, k = 3))
    expect_equal(coef(model), setNames(coef(peer), c("(Intercept)", names(frame))))
    expect_equal(predict(model, as.data.frame(x)), fitted(peer))
    expect_equal(fitted(update(model)), fitted(peer))
  }
})

test_that("unnamed columns refit as x1, x2 and so on", {
  x <- cbind(cars$wt, cars$hp)
  x1 <- cars$mpg
  model <- refit(l0bnb(x, x1, k = 2))
  expected <- unname(fitted(lm(mpg ~ wt + hp, cars)))
  expect_equal(unname(predict(model, data.frame(x1 = cars$wt, x2 = cars$hp))), expected)
  expect_equal(unname(fitted(update(model))), expected)
})

test_that("squares, products and the empty model refit too", {
  fit <- l0bnb(mtcars[c("wt", "hp")], mtcars$mpg, k = 3, interactions = TRUE, include = c("hp", "wt*wt", "hp*wt"))
  expect_equal(predict(refit(fit), mtcars), fitted(lm(mpg ~ hp + I(wt^2) + wt:hp, mtcars)))
  expect_equal(names(coef(refit(fit))), c("(Intercept)", "hp", "wt*wt", "wt*hp"))
  fit <- l0bnb(mpg ~ wt + am, cars, k = 1, interactions = TRUE, include = "wt*ammanual")
  expect_equal(predict(refit(fit), cars), fitted(lm(mpg ~ wt:am, mtcars)))
  expect_equal(coef(refit(l0bnb(mpg ~ ., cars, k = 0))), c(`(Intercept)` = mean(cars$mpg)))
  expect_length(coef(refit(l0bnb(mpg ~ 0 + wt, cars, k = 0))), 0)
})

test_that("refit needs one model, and says when least squares breaks a bound", {
  expect_input_error(refit(l0bnb(mpg ~ ., cars, k = 1:2)), "needs one model, not 2")
  expect_input_error(refit(l0bnb(mpg ~ ., cars, k = 1), cars), "a fit has its own data")
  bounded <- l0bnb(mpg ~ wt + hp, cars, k = 2, lower = c(wt = -1))
  expect_warning(refit(bounded), "breaks those of \"wt\"$", class = "l0bnb_bounds_warning")
  expect_silent(refit(l0bnb(mpg ~ wt + hp, cars, k = 2, upper = 0)))
})

test_that("a cross-validated fit refits either of its choices", {
  cv <- cv.l0bnb(Fertility ~ ., swiss, foldid = rep_len(1:5, 47))
  for (s in c("min", "1se")) {
    chosen <- rownames(coef(cv, s, nonzero = TRUE))[-1]
    expect_equal(coef(refit(cv, s = s)), coef(lm(reformulate(chosen, "Fertility"), swiss)))
  }
})
