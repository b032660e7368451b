data <- claims()
data$b[c(4, 9)] <- NA

for (family in glm_families) {
  formula <- reformulate("a + poly(c, 2) + b + f + offset(log(years))", family)
  peer <- glm(formula, family, data, weights = w, subset = c > 0.05, na.action = na.exclude, control = precisely)
  fit <- l0bnb(
    formula, data, family = family, weights = w, subset = c > 0.05, na.action = na.exclude, k = c(1, 6), lambda_2 = 0
  )

  test_that(paste("the generics say of a", family, "model what they say of a glm"), {
    for (generic in list(fitted, residuals, deviance, df.residual, sigma, nobs)) {
      expect_equal(generic(fit, k = 6), generic(peer), tolerance = 1e-6)
    }
    # glm overwrites a binomial y with 0 in the rows of weight zero.
    peer$y <- data[names(peer$y), family]
    peer$residuals <- (peer$y - peer$fitted.values) / peer$family$mu.eta(peer$linear.predictors)
    for (type in c("deviance", "pearson", "working", "response")) {
      expect_equal(residuals(fit, type)[, 2], residuals(peer, type), tolerance = 1e-6)
    }
    for (type in c("link", "response", "resp")) {
      expect_equal(predict(fit, type = type)[, 2], predict(peer, type = type), tolerance = 1e-6)
      expect_equal(predict(fit, data[1:5, ], type = type)[, 2], predict(peer, data[1:5, ], type), tolerance = 1e-6)
    }
    expect_equal(AIC(logLik(fit, k = 6)), AIC(peer))
    expect_equal(BIC(update(fit, k = 6, weights = NULL)), BIC(update(peer, weights = NULL)))
    expect_input_error(AIC(fit), "logLik needs one model, not 2")
  })

  test_that(paste("refit gives the", family, "glm that a user would have typed"), {
    model <- refit(update(fit, lambda_2 = 0.1), k = 6)
    typed <- update(peer, control = list())
    expect_s3_class(model, "glm")
    suppressWarnings(expect_equal(coef(summary(model)), coef(summary(typed))))
    expect_equal(model[c("null.deviance", "aic", "df.null")], typed[c("null.deviance", "aic", "df.null")])
    expect_equal(anova(model)$Deviance, anova(typed)$Deviance)
    expect_equal(predict(model, data[1:5, ], se.fit = TRUE), predict(typed, data[1:5, ], se.fit = TRUE))
    expect_equal(residuals(update(model)), residuals(typed))

    part <- refit(update(fit, k = 1, include = "fq"))
    expect_equal(coef(part), coef(update(typed, . ~ I(f == "q") + offset(log(years)), subset = c > 0.05 & !is.na(b))),
                 ignore_attr = TRUE)
    expect_equal(rownames(coef(summary(part))), c("(Intercept)", "fq"))
    expect_equal(deviance(refit(fit, which = 0)), peer$null.deviance)
  })

  test_that(paste("the tidy tables of a", family, "model hold glm's figures"), {
    skip_if_not_installed("generics")
    expect_equal(generics::tidy(fit, k = 6)$estimate, unname(coef(peer)), tolerance = 1e-6)
    expect_equal(unlist(generics::glance(fit, k = 6)[c("deviance", "null.deviance")]),
                 unlist(peer[c("deviance", "null.deviance")]))
    table <- generics::augment(fit, k = 6, type.predict = "response")
    expect_equal(table[c(family, "a", "f")], model.frame(peer)[c(family, "a", "f")])
    expect_equal(table$.fitted, unname(peer$fitted.values), tolerance = 1e-6)
    expect_equal(table$.resid, unname(residuals(peer)[rownames(table)]), tolerance = 1e-6)
    expect_equal(generics::augment(fit, k = 6, newdata = data[1:5, ]),
                 cbind(data[1:5, ], .fitted = predict(peer, data[1:5, ])), tolerance = 1e-6)
  })

  test_that(paste("a", family, "fit has no Cp, and plots all else"), {
    expect_input_error(coef(fit, criterion = "cp"), "Cp belongs to least squares")
    withr::local_pdf(NULL)
    expect_input_error(plot(fit, "adj_r2"), "belongs to least squares")
    for (type in c("coefficients", "selection", "aic", "history")) expect_silent(plot(fit, type))
    plot(fit, k = 6)
    rows <- peer$prior.weights > 0
    spreads <- sqrt(diag(cov.wt(model.matrix(peer)[rows, -1], peer$prior.weights[rows], method = "ML")$cov))
    expect_equal(par("usr")[3:4], extendrange(range(0, coef(peer)[-1] * spreads), f = 0.04), tolerance = 1e-6)
  })
}

test_that("logLik of least squares is lm's", {
  fit <- l0bnb(years ~ a + f, data, weights = w, k = 3, lambda_2 = 0)
  peer <- lm(years ~ a + f, data, weights = w)
  expect_equal(c(AIC(fit), BIC(fit)), c(AIC(peer), BIC(peer)))
})

test_that("a printed fit names its family, its event and its deviance", {
  data$state <- factor(data$binomial, labels = c("well", "ill"))
  fit <- l0bnb(state ~ a + c, data, family = binomial, criterion = 3)
  deviance <- sprintf("%.1f", deviance(glm(state ~ a, binomial, data)))
  expect_output(print(fit), paste0("Logistic regression for the class \"ill\".*deviance \\+ 3.*", deviance))
  expect_output(print(summary(l0bnb(poisson ~ a + c, data, family = poisson, k = 1:2))),
                "Poisson regression.*deviance +r2 +aic +bic +ebic .*those of\\s+glm")
})

test_that("predict has glmnet's other types", {
  fit <- l0bnb(poisson ~ c + a, data, family = poisson, k = 1:2)
  expect_identical(predict(fit, type = "coefficients", k = 2), coef(fit, k = 2))
  expect_identical(predict(fit, type = "nonzero"), list(m1 = 2L, m2 = 1:2))
  expect_input_error(predict(fit, type = "class"), "needs family \"binomial\"")
  expect_input_error(predict(fit, type = "terms"), "type must be one of")
})
