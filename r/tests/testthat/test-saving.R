test_that("fits open in a new process", {
  fits <- list(
    l0bnb(mpg ~ poly(wt, 2) + factor(cyl), mtcars, k = 1:3),
    l0bnb(mtcars[-1], mtcars$mpg, k = 2, interactions = TRUE),
    cv.l0bnb(mpg ~ wt + hp, mtcars, foldid = rep(1:2, 16))
  )
  file <- withr::local_tempfile()
  saveRDS(fits, file)
  use <- function(file) lapply(readRDS(file), function(fit) list(coef(fit), predict(fit, mtcars), as.data.frame(fit)))
  expect_identical(in_new_process(use, file), use(file))
})

# Never regenerate this file: it stands for the fits that users have saved.
test_that("fits stored in format 1 still work", {
  stored <- readRDS(test_path("fixtures", "format-1.rds"))
  peer <- lm(mpg ~ poly(wt, 2) + factor(cyl), mtcars)
  expect_equal(coef(stored$formula, k = 4)[, 1], coef(peer))
  expect_equal(predict(stored$formula, mtcars[1:3, ], k = 4)[, 1], fitted(peer)[1:3])
  expect_equal(predict(stored$interactions, mtcars)[, 1], fitted(lm(mpg ~ I(wt * hp), mtcars)))
  expect_equal(predict(stored$cv, mtcars, s = "min")[, 1], fitted(lm(mpg ~ wt + hp, mtcars)))
  withr::local_pdf(NULL)
  for (fit in stored) expect_output(print(summary(plot(fit))), "optimal")
})

# tools/store-fits.R made these, each with the release that wrote its format. Never regenerate them either.
for (name in c("format-1-kinds.rds", "format-2.rds", "format-2-lists.rds", "format-3.rds")) {
  stored <- readRDS(test_path("fixtures", name))

  test_that(paste("the fits in", name, "say what they said when they were saved"), {
    expect_identical(lapply(stored$fits, coef), stored$coef)
    expect_equal(Map(predict, stored$fits, stored$new_rows), stored$predictions)
    tables <- Map(function(fit, table) as.data.frame(fit)[names(table)], stored$fits, stored$tables)
    expect_identical(tables, stored$tables)
    withr::local_pdf(NULL)
    for (fit in stored$fits) expect_output(print(summary(plot(print(fit)))), "(lambda_2|is BIC).*optimal")
    for (summary in stored$summaries) expect_output(print(summary), "(lambda_2|is BIC).*optimal")
    expect_equal(unname(stored$tree$solve(0.1, 0, 100)$beta), unname(coef(lm(mpg ~ 0 + wt + hp, mtcars))))
  })

  test_that(paste("the fits in", name, "have residuals and refits"), {
    peer <- lm(
      log(Ozone) ~ poly(Wind, 2) + Solar.R + factor(Month) + offset(Temp / 50), airquality,
      subset = Day > 2, weights = Day %% 3, na.action = na.exclude
    )
    expect_equal(residuals(stored$fits$untidy, k = 7), residuals(peer))
    expect_equal(coef(summary(refit(stored$fits$untidy, k = 7))), coef(summary(peer)))
    peer <- lm(Sepal.Length ~ 0 + Species + Petal.Length, iris)
    expect_equal(sigma(stored$fits$no_intercept, k = 4), sigma(peer))
    expect_equal(fitted(refit(stored$fits$no_intercept, k = 4)), fitted(peer))
    expect_equal(fitted(stored$fits$path), cbind(1, as.matrix(swiss[-1])) %*% stored$coef$path)
    expect_equal(colSums(residuals(stored$fits$products)^2), stored$tables$products$rss, ignore_attr = TRUE)
    expect_equal(fitted(stored$fits$cv), drop(cbind(1, as.matrix(swiss[-1])) %*% stored$coef$cv))
  })
}

test_that("a stored fit that has no ranks or groups has one model of each point, and counts columns", {
  for (name in c("format-1-kinds.rds", "format-2.rds")) {
    stored <- readRDS(test_path("fixtures", name))
    fit <- stored$fits$untidy
    expect_equal(coef(fit, rank = 1), stored$coef$untidy)
    expect_equal(unique(as.data.frame(fit)[c("criterion", "distance")]), data.frame(criterion = "", distance = 0))
    expect_equal(summary(fit)$which, stored$summaries$untidy$which)
    withr::with_pdf(NULL, expect_silent(plot(fit, "selection")))
  }
})

test_that("a stored list of whole terms says what it said when it was saved", {
  stored <- readRDS(test_path("fixtures", "format-2-lists.rds"))
  expect_equal(summary(stored$fits$ranked)$variable_weights, stored$summaries$ranked$variable_weights)
  expect_output(print(stored$summaries$ranked), "objective is BIC.*Terms:.*list alone")
  terms <- stored$fits$ranked$models[[2]]$selected_groups
  expect_equal(coef(refit(stored$fits$ranked, rank = 2)), coef(lm(reformulate(terms, "Sepal.Length"), iris)))
})

test_that("a stored fit that has no family is one of least squares", {
  peer <- glm(
    log(Ozone) ~ poly(Wind, 2) + Solar.R + factor(Month) + offset(Temp / 50), gaussian, airquality,
    subset = Day > 2, weights = Day %% 3
  )
  for (name in c("format-1-kinds.rds", "format-2.rds", "format-2-lists.rds")) {
    fits <- readRDS(test_path("fixtures", name))$fits
    expect_equal(as.list(as.data.frame(fits$untidy)[7, c("deviance", "null_deviance", "separated")]),
                 list(deviance = deviance(peer), null_deviance = peer$null.deviance, separated = FALSE))
    expect_identical(predict(fits$path, swiss, type = "response"), predict(fits$path, swiss))
    expect_output(print(fits$cv), "Mean squared error over 3 folds")
  }
})

test_that("stored logistic and Poisson fits keep their classes, offset and measure", {
  fits <- readRDS(test_path("fixtures", "format-3.rds"))$fits
  links <- predict(glm(am ~ wt + hp, binomial, mtcars))
  expect_equal(predict(fits$classes, mtcars, k = 2, type = "class")[, 1], ifelse(links > 0, "manual", "auto"))
  peer <- glm(carb ~ hp + wt, poisson, mtcars, offset = log(cyl))
  expect_equal(residuals(fits$counts, k = 2), residuals(peer), tolerance = 1e-6)
  expect_equal(coef(refit(fits$counts, k = 2)), coef(peer))
  expect_output(print(fits$by_auc), "AUC over 3 folds")
})

test_that("a fit without data finds it through its call, and refuses data that has changed", {
  cars <- mtcars
  x <- as.matrix(cars[c("wt", "hp")])
  fits <- list(
    l0bnb(mpg ~ wt + hp, cars, k = 2, lambda_2 = 0, keep_data = FALSE),
    l0bnb(x, cars$mpg, k = 2, lambda_2 = 0, keep_data = FALSE),
    cv.l0bnb(x, cars$mpg, foldid = cars$gear, k = 2, lambda_2 = 0, keep_data = FALSE)
  )
  peer <- lm(mpg ~ wt + hp, cars)
  for (fit in fits) {
    expect_null(c(fit$kept, fit$fit$kept))
    expect_equal(residuals(fit), residuals(peer))
    expect_equal(coef(refit(fit)), coef(peer))
  }
  cars$mpg[1] <- 22
  for (fit in fits) expect_input_error(residuals(fit), "residuals needs the data.*values have changed")
  cars <- cars[-1, ]
  expect_input_error(refit(fits[[1]]), "other rows or columns")
  rm(x)
  expect_input_error(predict(fits[[2]]), "predict without newx needs the data")
})

test_that("a fit from a later format is refused", {
  fits <- list(l0bnb(mpg ~ wt, mtcars, k = 1), cv.l0bnb(mpg ~ wt, mtcars, foldid = rep(1:2, 16)))
  for (fit in fits) {
    fit$format_version <- 99L
    for (method in list(coef, predict, summary, plot, as.data.frame)) {
      expect_input_error(method(fit), "format 99.*upgrade")
    }
  }
})
