cars <- transform(mtcars, cyl = factor(cyl), gear = ordered(gear), am = ifelse(am == 1, "manual", "auto"))

expect_equals_leaps <- function(formula, data, sizes, ...) {
  skip_if_not_installed("leaps")
  peer <- leaps::regsubsets(formula, data, nvmax = sizes)
  fit <- l0bnb(formula, data, k = seq_len(sizes), lambda_2 = 0, gap_tol = 1e-9, ...)
  expect_equal(as.data.frame(fit)$status, rep("optimal", sizes))
  expect_equal(as.data.frame(fit)$rss, summary(peer)$rss)
  expect_equal(as.data.frame(fit)$r2, summary(peer)$rsq)
  expect_equal(diff(as.data.frame(fit)$bic), diff(summary(peer)$bic))
  for (k in seq_len(sizes)) expect_equal(coef(fit, k = k, nonzero = TRUE)[, 1], coef(peer, k), tolerance = 1e-6)
  fit
}

test_that("formulas with factors give the subsets of leaps", {
  expect_equals_leaps(mpg ~ ., cars, 12)
  expect_equals_leaps(Sepal.Length ~ Species * Petal.Length + poly(Sepal.Width, 2), iris, 7)
  expect_equals_leaps(log(Ozone) ~ Solar.R + Wind + Temp + factor(Month), airquality, 7)
})

test_that("the raw Hitters file works as it is, and gives the subsets of leaps", {
  hitters <- read.csv(real_data("hitters_raw.csv"), row.names = 1)
  fit <- expect_equals_leaps(Salary ~ ., hitters, 19)
  expect_equal(as.data.frame(fit)$rss, read.csv(real_data("hitters_best_subsets.csv"))$rss)
  expect_output(print(summary(fit)), "263 rows \\(59 observations deleted")
  expect_equal(predict(fit, hitters, k = 19)[, 1], predict(lm(Salary ~ ., hitters), hitters), tolerance = 1e-6)
})

test_that("subset, weights, offsets, contrasts and transformations work as in lm", {
  formula <- log(mpg) ~ poly(hp, 2) + scale(wt) + cyl + gear + am + offset(qsec / 50)
  cars$hp[3] <- NA
  contrasts <- list(cyl = "contr.sum")
  peer <- lm(formula, cars[-3, ], subset = gear != 5, weights = carb, contrasts = contrasts)
  fit <- l0bnb(formula, cars[-3, ], subset = gear != 5, weights = carb, contrasts = contrasts, k = 7, lambda_2 = 0)
  expect_equal(coef(fit)[, 1], coef(peer), tolerance = 1e-6)
  new <- cars[c(5, 3, 1), names(cars) != "mpg"]
  expect_equal(predict(fit, newdata = new)[, 1], predict(peer, new), tolerance = 1e-6)
  expect_equal(predict(fit, droplevels(new[1, ]))[[1]], predict(peer, new)[[1]], tolerance = 1e-6)
})

test_that("na.action is obeyed", {
  expect_equal(l0bnb(Ozone ~ ., airquality, k = 1)$nobs, sum(complete.cases(airquality)))
  expect_error(l0bnb(Ozone ~ ., airquality, na.action = na.fail), "missing values")
  expect_input_error(l0bnb(Wind ~ Ozone, airquality, na.action = na.pass), "row 5\\b.*\"Ozone\"")
})

test_that("the formula or the argument decides the intercept", {
  expected <- c(`(Intercept)` = 0, coef(lm(mpg ~ 0 + cyl + wt, cars)))
  expect_equal(coef(l0bnb(mpg ~ 0 + cyl + wt, cars, k = 4, lambda_2 = 0))[, 1], expected, tolerance = 1e-6)
  told <- l0bnb(mpg ~ cyl + wt, cars, k = 4, lambda_2 = 0, intercept = FALSE)
  expect_equal(coef(told)[, 1], expected, tolerance = 1e-6)
  every_level <- l0bnb(mpg ~ 0 + cyl, cars, k = 1, lambda_2 = 0, intercept = TRUE)
  expect_equal(unname(coef(every_level, nonzero = TRUE)[, 1]), unname(coef(lm(mpg ~ I(cyl == 4), cars))))
})

test_that("a term's name stands for all its columns", {
  expect_equal(l0bnb(mpg ~ ., cars, k = 2, include = "cyl")$models[[1]]$selected, c("cyl6", "cyl8"))
  expect_equal(l0bnb(mpg ~ ., cars, k = 1, include = "cyl6")$models[[1]]$selected, "cyl6")
  expect_equal(l0bnb(mpg ~ cyl + vs, cars, k = 3, exclude = "cyl")$models[[1]]$selected, "vs")
})

test_that("odd names and levels in a formula's data stay text", {
  odd <- setNames(cars[c("mpg", "wt", "hp", "am")], c("miles per gallon", "stop('run')", "a + `b`", "50% ~"))
  odd[[4]] <- ifelse(odd[[4]] == "auto", "<b>", "q()")
  peer <- lm(`miles per gallon` ~ ., odd)
  fit <- l0bnb(`miles per gallon` ~ ., odd, k = 3, lambda_2 = 0, include = names(odd)[-1])
  expect_equal(coef(fit)[, 1], coef(peer))
  expect_equal(predict(fit, odd)[, 1], predict(peer, odd))
})

test_that("a formula finds its variables inside a function, and update() refits", {
  fit_inside <- function(frame) {
    local_weights <- frame$carb
    l0bnb(mpg ~ wt, frame, weights = local_weights, k = 1, lambda_2 = 0)
  }
  expect_equal(coef(fit_inside(cars))[, 1], coef(lm(mpg ~ wt, cars, weights = carb)))
  fit <- l0bnb(mpg ~ wt, data = cars, k = 1, lambda_2 = 0)
  expect_equal(coef(update(fit, . ~ . + hp, k = 2))[, 1], coef(lm(mpg ~ wt + hp, cars)))
})

test_that("the data may come before a named formula", {
  expected <- coef(lm(mpg ~ wt, cars))
  expect_equal(coef(cars |> l0bnb(formula = mpg ~ wt, k = 1, lambda_2 = 0))[, 1], expected)
  expect_equal(coef(cv.l0bnb(data = cars, formula = mpg ~ wt, foldid = cars$gear, k = 1, lambda_2 = 0))[, 1], expected)
})

test_that("formulas and new data that cannot work are refused", {
  expect_input_error(l0bnb(~wt, cars), "response")
  expect_input_error(l0bnb(cyl ~ wt, cars), "response.*factor")
  expect_input_error(l0bnb(mpg ~ 1, cars), "empty")
  fit <- l0bnb(mpg ~ am + wt, cars, k = 2)
  expect_error(predict(fit, data.frame(am = "hover", wt = 1)), "new level")
  expect_error(predict(fit, data.frame(am = "auto", wt = c("1", "2"))), "'wt'.*numeric")
})
