data <- transform(claims(), gaussian = b / 10 + a)
x <- as.matrix(data[c("a", "c")])
fresh <- transform(data[1:4, ], years = 5:8)

for (family in c("gaussian", glm_families)) {
  test_that(paste("in a", family, "formula, the argument and offset() add up, in the rows that are kept"), {
    data$years[3] <- NA
    formula <- reformulate("a + offset(c)", family)
    peer <- glm(
      formula, family, data, offset = log(years), subset = b > 40, na.action = na.exclude, control = precisely
    )
    for (keep_data in c(TRUE, FALSE)) {
      fit <- l0bnb(
        formula, data, family = family, offset = log(years), subset = b > 40, na.action = na.exclude, k = 1,
        lambda_2 = 0, keep_data = keep_data
      )
      expect_same_model(fit, peer)
      expect_equal(residuals(fit), residuals(peer), tolerance = 1e-6)
      expect_equal(predict(fit, fresh)[, 1], predict(peer, fresh), tolerance = 1e-6)
      expect_equal(predict(fit, fresh[c("a", "c")], newoffset = log(5:8))[, 1], predict(peer, fresh), tolerance = 1e-6)
      expect_equal(predict(refit(fit), fresh), predict(peer, fresh), tolerance = 1e-6)
      expect_equal(fitted(update(refit(fit))), fitted(peer), tolerance = 1e-6)
    }
    data$years[10:20] <- 1
    expect_input_error(fitted(fit), "values have changed")
  })

  test_that(paste("a", family, "fit to a matrix keeps its offset"), {
    peer <- glm(reformulate("a + c", family), family, data, offset = log(years), control = precisely)
    for (keep_data in c(TRUE, FALSE)) {
      fit <- l0bnb(x, data[[family]], family = family, offset = log(data$years), k = 2, lambda_2 = 0,
                   keep_data = keep_data)
      expect_equal(unname(fitted(fit)), unname(fitted(peer)), tolerance = 1e-6)
      expect_equal(c(predict(fit, x[1:4, ], newoffset = log(5:8))), unname(predict(peer, fresh)), tolerance = 1e-6)
      expect_equal(predict(refit(fit), cbind(fresh, offset = log(5:8))), predict(peer, fresh), tolerance = 1e-6)
      expect_equal(coef(update(refit(fit))), coef(peer), tolerance = 1e-6)
    }
    expect_equal(c(predict(fit, x, newoffset = 0)), c(cbind(1, x) %*% coef(peer)), tolerance = 1e-6)
  })
}

test_that("a refit keeps an offset that is given twice, or that shares its name with a column", {
  twice <- l0bnb(poisson ~ a + offset(c), data, family = poisson, offset = c, k = 1)
  expect_equal(coef(refit(twice)), coef(glm(poisson ~ a, poisson, data, offset = 2 * c)))
  named <- l0bnb(cbind(offset = data$a), data$poisson, family = poisson, offset = data$c, k = 1)
  expect_equal(coef(refit(named)), coef(glm(poisson ~ a, poisson, data, offset = c)), ignore_attr = TRUE)
})

test_that("no prediction leaves out the offset, or takes that of the rows that were fitted", {
  fit <- l0bnb(x, data$poisson, family = poisson, offset = log(data$years), k = 1)
  expect_input_error(predict(fit, x), "has an offset.*newoffset")
  expect_input_error(predict(fit, x, newoffset = 1:2), "120 rows but newoffset has 2")
  expect_input_error(predict(fit, x, offset = 0), "use newoffset")
  expect_input_error(predict(fit, newoffset = 0), "needs new rows")
  expect_input_error(predict(update(fit, offset = NULL), x, newoffset = 0), "given the argument offset")
  expect_error(predict(refit(fit), fresh), "offset")

  expect_input_error(predict(l0bnb(poisson ~ a, data, offset = log(data$years), k = 1), data), "give it as newoffset")
  expect_input_error(predict(l0bnb(poisson ~ a, data, offset = log(years), k = 1), data["a"]), "give it as newoffset")
  expect_input_error(predict(l0bnb(poisson ~ a + offset(years), data, k = 1), data["a"]), "no column named \"years\"")
})

test_that("an offset that cannot work is refused", {
  data$years[8] <- 0
  for (fitter in list(l0bnb, cv.l0bnb)) {
    expect_input_error(fitter(x, data$poisson, offset = 1:3), "120 rows but offset has 3")
    expect_input_error(fitter(x, data$poisson, offset = numeric()), "offset is empty")
    expect_input_error(fitter(poisson ~ a, data, offset = f), "offset must be a numeric vector")
    expect_input_error(fitter(poisson ~ a, data, family = poisson, offset = log(years), subset = -1),
                       "offset has.*row 7\\b.*exposure of zero.*named \"8\"")
  }
})
