data <- claims()
x <- as.matrix(data[c("a", "b", "c")])

for (family in glm_families) {
  test_that(paste(family, "coefficients and deviances are glm's"), {
    for (right in c("a + b + f", "0 + a + f", "a * f + offset(log(years))", "0 + a + b + offset(log(years))")) {
      formula <- reformulate(right, family)
      peer <- glm(formula, family, data, weights = w, control = precisely)
      size <- sum(names(coef(peer)) != "(Intercept)")
      fit <- l0bnb(formula, data, family = family, weights = w, k = size, lambda_2 = 0)
      expect_same_model(fit, peer)
      expect_equal(as.data.frame(fit)$null_deviance, peer$null.deviance)
      expect_equal(as.data.frame(fit)$r2, 1 - deviance(peer) / peer$null.deviance)
    }
  })

  test_that(paste("the", family, "models that are best by AIC are those of glm on every subset"), {
    columns <- model.matrix(~ a + b + c + f, data)[, -1]
    sets <- all_subsets(colnames(columns))
    peers <- lapply(sets, function(set) {
      glm(data[[family]] ~ 0 + cbind(1, columns[, set]), family, weights = data$w, offset = log(data$years))
    })
    aic <- vapply(peers, AIC, 0)
    best <- order(aic)[1:8]
    fit <- l0bnb(
      columns, data[[family]], family = family, weights = data$w, offset = log(data$years), criterion = "aic"
    )
    expect_equal(listed_sets(fit), set_names(sets[best[1]]))
    expect_equal(AIC(fit), min(aic))
    fit <- update(fit, n_best = 8)
    expect_equal(listed_sets(fit), set_names(sets[best]))
    expect_equal(as.data.frame(fit)$distance, aic[best] - min(aic), tolerance = 1e-6)
    expect_equal(unique(as.data.frame(fit)$status), "optimal")
  })

  test_that(paste("whole terms and a hierarchy rank", family, "models as glm does"), {
    formula <- reformulate("a * f + b + c", family)
    columns <- model.matrix(formula, data)
    terms <- labels(terms(formula))
    sets <- all_subsets(terms)
    peers <- lapply(sets, function(set) {
      glm(data[[family]] ~ 0 + columns[, attr(columns, "assign") %in% c(0, match(set, terms))], family)
    })
    for (criterion in c("aic", "bic")) {
      for (hierarchy in c(FALSE, TRUE)) {
        allowed <- !hierarchy | vapply(sets, is_closed, NA, list(`a:f` = c("a", "f")))
        values <- vapply(peers[allowed], toupper(criterion), 0)
        fit <- l0bnb(
          formula, data, family = family, criterion = criterion, n_best = 12, whole_terms = TRUE, hierarchy = hierarchy
        )
        expect_equal(listed_sets(fit, "selected_groups"), set_names(sets[allowed][order(values)[1:12]]))
        expect_equal(as.data.frame(fit)$distance, sort(values)[1:12] - min(values), tolerance = 1e-6)
      }
    }
  })

  test_that(paste("every container gives the", family, "model of glm"), {
    skip_if_not_installed("Matrix")
    peer <- glm(reformulate(colnames(x), family), family, data, offset = log(years), control = precisely)
    containers <- list(x, as.data.frame(x), Matrix::Matrix(x, sparse = TRUE), Matrix::Matrix(x))
    for (table in containers) {
      fit <- l0bnb(table, data[family], family = family, offset = log(data["years"]), k = 3, lambda_2 = 0)
      expect_same_model(fit, peer)
      means <- predict(fit, table, type = "response", newoffset = log(data$years))
      expect_equal(c(means), unname(fitted(peer)), tolerance = 1e-6)
    }
    products <- l0bnb(x[, 1, drop = FALSE], data[[family]], family = family, interactions = TRUE, k = 2, lambda_2 = 0)
    expect_equal(deviance(products), deviance(glm(reformulate("a + I(a^2)", family), family, data)))
  })
}

test_that("counts of a million, and counts that are nearly all zero, give glm's model", {
  data$large <- withr::with_seed(1, rpois(nrow(data), 1e6 * exp(0.3 * data$a)))
  data$rare <- replace(numeric(nrow(data)), c(5, 17, 40, 41, 90, 111), c(1, 2, 1, 1, 3, 1))
  data$both <- replace(data$large, 1:30, 0)
  for (response in c("large", "rare", "both")) {
    formula <- reformulate(c("a", "b"), response)
    peer <- glm(formula, poisson, data, control = glm.control(epsilon = 1e-10))
    fit <- l0bnb(formula, data, family = poisson, k = 2, lambda_2 = 0)
    expect_same_model(fit, peer)
    expect_equal(logLik(fit), logLik(peer))
  }
})

test_that("a family is a name, a function or its value, and others are refused", {
  peer <- glm(binomial ~ a, binomial, data)
  for (family in list("binomial", binomial, binomial())) {
    expect_same_model(l0bnb(binomial ~ a, data, family = family, k = 1, lambda_2 = 0), peer)
  }
  expect_same_model(l0bnb(b ~ a, data, family = gaussian, k = 1, lambda_2 = 0), lm(b ~ a, data))
  for (fitter in list(l0bnb, cv.l0bnb)) {
    expect_input_error(fitter(f ~ a, data, family = "multinomial"), "family.*multinomial")
    expect_input_error(fitter(x, data$poisson, family = quasipoisson), "family.*quasipoisson")
    expect_input_error(fitter(x, data$binomial, family = binomial("probit")), "logit link alone, not probit")
    for (family in list(1, NA_character_, glm_families, mean)) {
      expect_input_error(fitter(x, data$poisson, family = family), "family must be one name or family")
    }
  }
})

test_that("the second class is the event, however the classes are written", {
  peer <- glm(binomial ~ a + b, binomial, data)
  events <- data$binomial + 1
  responses <- list(
    factor(c("well", "ill"), c("unused", "well", "ill"))[events], c("no", "say \"yes\"")[events], events == 2,
    c(-1, 1)[events], events
  )
  for (y in responses) {
    data$y <- y
    classes <- as.vector(y)[match(1:2, events)]
    fits <- list(
      l0bnb(y ~ a + b, data, family = "binomial", k = 2, lambda_2 = 0),
      l0bnb(x[, 1:2], y, family = "binomial", k = 2, lambda_2 = 0)
    )
    for (fit in fits) {
      expect_same_model(fit, peer)
      expect_identical(c(predict(fit, data, type = "class")), classes[1 + (fitted(peer) > 0.5)])
      expect_equal(unname(residuals(fit)), unname(residuals(peer)), tolerance = 1e-6)
      expect_equal(coef(refit(fit)), coef(peer))
      expect_equal(coef(update(refit(fit))), coef(peer))
    }
  }
})

test_that("a response that its family cannot have is refused for what it is", {
  for (fitter in list(l0bnb, cv.l0bnb)) {
    refused <- function(y, regexp, ...) expect_input_error(fitter(x, y, family = "binomial", ...), regexp)
    refused(data$f, "3 classes \\(\"p\", \"q\", \"r\"\\)")
    refused(as.integer(data$f), "more than two classes")
    refused(rep("no", 120), "only one class \\(\"no\"\\)")
    refused(rep(1, 120), "only one class")
    refused(data$c, "needs two classes")
    refused(data$binomial, "only one class among the rows that have any weight", weights = data$binomial)
    refused(replace(factor(data$binomial), 7, NA), "row 7\\b")
    refused(data$binomial[-1], "120 rows")
    expect_input_error(fitter(cbind(poisson, w) ~ a, data, family = binomial), "successes and failures.*weights")
    expect_input_error(fitter(x, replace(data$poisson, 4, -2), family = poisson), "negative count -2 at row 4\\b")
    expect_input_error(fitter(x, data$f, family = poisson), "a factor with 3 classes")
  }
})

test_that("separation gives finite coefficients, a proof, one warning and a note", {
  data$split <- data$a > 0.2
  warnings <- capture_warnings(fit <- l0bnb(split ~ a + b, data, family = binomial, k = 0:2, lambda_2 = 0))
  expect_length(warnings, 1)
  expect_match(warnings, "In m2, m3: .*separate.*lambda_2")
  table <- as.data.frame(fit)
  expect_equal(table[c("status", "separated")], data.frame(status = "optimal", separated = c(FALSE, TRUE, TRUE)))
  expect_lt(table$deviance[2], 1e-6)
  expect_true(all(is.finite(c(coef(fit), residuals(fit, "pearson"), residuals(fit, "working")))))
  expect_equal(c(predict(fit, k = 1, type = "class")), data$split)
  expect_output(print(fit), "Note: The model's columns separate")
  expect_output(print(summary(fit)), "Note: The model's columns separate")
  expect_silent(update(fit, lambda_2 = 0.01))

  data$poisson[data$f == "r"] <- 0
  expect_warning(
    fit <- l0bnb(poisson ~ f, data, family = poisson, criterion = "aic", whole_terms = TRUE), "zero counts",
    class = "l0bnb_separation_warning"
  )
  expect_equal(deviance(fit), deviance(glm(poisson ~ f, poisson, data, subset = f != "r")))
})

test_that("released arguments keep their places and their short forms", {
  expect_equal(coef(l0bnb(b ~ a, d = data, k = 1, lambda_2 = 0))[, 1], coef(lm(b ~ a, data)))
  fit <- l0bnb(x[, -2], data$b, NULL, 0, 2)
  expect_equal(c(predict(fit, newd = x, w = 1)), unname(fitted(lm(b ~ a + c, data))))
  expect_equal(cv.l0bnb(x[, -2], data$b, f = rep(1:2, 60))$foldid, rep(1:2, 60))
})
