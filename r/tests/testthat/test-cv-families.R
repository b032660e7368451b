data <- claims()
x <- as.matrix(data[c("a", "b")])
foldid <- rep_len(1:3, nrow(data))

small_cv <- function(...) ignoring_edges(cv.l0bnb(..., k = c(0, 2), lambda_2 = 0))

# Mann and Whitney's statistic, with a row for each unit of weight.
rank_auc <- function(y, means, w) {
  y <- rep(y, w)
  (sum(rank(rep(means, w))[y == 1]) - choose(sum(y) + 1, 2)) / (sum(y) * sum(1 - y))
}

for (family in glm_families) {
  test_that(paste("each measure of", family, "models is that of glm on the folds"), {
    measures <- list(
      deviance = function(y, means, w) sum(get(family, mode = "function")()$dev.resids(y, means, w)) / sum(w),
      mse = function(y, means, w) weighted.mean((y - means)^2, w),
      mae = function(y, means, w) weighted.mean(abs(y - means), w),
      class = function(y, means, w) weighted.mean((means > 0.5) != y, w),
      auc = rank_auc
    )
    means <- lapply(1:3, function(fold) {
      sapply(c("1", "a + b"), function(right) {
        peer <- glm(reformulate(right, family), family, data[foldid != fold, ], weights = w, offset = log(years))
        predict(peer, data[foldid == fold, ], type = "response")
      })
    })
    shares <- c(tapply(data$w, foldid, sum)) / sum(data$w)
    for (measure in names(measures)[if (family == "binomial") 1:5 else 1:3]) {
      scores <- sapply(1:3, function(fold) {
        rows <- data[foldid == fold, ]
        unname(apply(means[[fold]], 2, measures[[measure]], y = rows[[family]], w = rows$w))
      })
      cvm <- drop(scores %*% shares)
      cv <- ignoring_edges(cv.l0bnb(
        reformulate("a + b", family), data, foldid = foldid, family = family, weights = w, offset = log(years),
        type.measure = measure, k = c(0, 2), lambda_2 = 0
      ))
      expect_equal(cv$table$cvm, cvm, tolerance = 1e-6)
      expect_equal(cv$table$cvsd, sqrt(drop((scores - cvm)^2 %*% shares) / 2), tolerance = 1e-6)
      expect_equal(cv$index[["min"]], if (measure == "auc") which.max(cvm) else which.min(cvm))
      if (measure == "deviance") by_deviance <- cv
    }
    cv <- small_cv(x, data[[family]], foldid = foldid, family = family, weights = data$w, offset = log(data$years))
    expect_equal(cv$table, by_deviance$table)

    peer <- glm(reformulate("a + b", family), family, data, weights = w, offset = log(years))
    expect_same_model(cv, peer, s = "min")
    expect_equal(c(predict(cv, x, "min", type = "response", newoffset = log(data$years))), unname(fitted(peer)),
                 tolerance = 1e-6)
    expect_equal(residuals(by_deviance, "min"), residuals(peer), tolerance = 1e-6)
    expect_equal(AIC(logLik(cv, "min")), AIC(peer))
    expect_equal(coef(refit(cv, "min")), coef(peer))
    expect_equal(predict(cv, s = "min", type = "nonzero"), list(min = 1:2))
    expect_input_error(predict(cv, x), "newoffset")
    skip_if_not_installed("generics")
    expect_equal(generics::augment(cv, "min")$.fitted, unname(predict(peer)), tolerance = 1e-6)
  })
}

test_that("the output names the measure, and predictions name the classes", {
  data$state <- factor(data$binomial, labels = c("well", "ill"))
  cv <- small_cv(state ~ a + b, data, foldid = foldid, family = binomial, type.measure = "auc")
  expect_equal(cv$table$cvm[1], 0.5)
  expect_output(print(summary(cv)), "class \"ill\".*AUC over 3 folds")
  by_default <- cv.l0bnb(x, data$state, foldid = foldid, family = binomial, type.measure = "default")
  expect_output(print(by_default), "Mean deviance over 3 folds")
  expect_true("AUC" %in% drawn_text(plot(cv)))
  links <- predict(glm(state ~ a + b, binomial, data))
  expect_equal(predict(cv, data, "min", type = "class")[, "min"], ifelse(links > 0, "ill", "well"))
})

test_that("random folds share out each class, and the rows", {
  rare <- seq_len(120) %in% c(3, 30, 50, 51, 77, 100, 110)
  draw <- function(seed) withr::with_seed(seed, small_cv(x, rare, nfolds = 7, family = binomial)$foldid)
  folds <- draw(1)
  expect_setequal(folds[rare], 1:7)
  expect_equal(range(table(folds)), c(17, 18))
  expect_identical(draw(1), folds)
  expect_false(identical(draw(2), folds))
})

test_that("a fold without a rare class is named, with the class", {
  rare <- function(rows) ifelse(seq_len(120) %in% rows, "rare", "common")
  refused <- function(rows, regexp, ...) expect_input_error(small_cv(x, rare(rows), family = binomial, ...), regexp)
  refused(c(2, 5), "fold b holds all 2 rows of the class \"rare\"", foldid = letters[foldid])
  refused(4, "class \"rare\" has only one row")
  refused(1:2, "fold 3 has none of the 2 rows of the class \"rare\", so it has no AUC", foldid = foldid,
          type.measure = "auc")
  counts <- as.numeric(rare(c(2, 5)) == "rare")
  expect_input_error(small_cv(x, counts, foldid = foldid, family = poisson), "every positive count is held out")
})

test_that("a measure that is unknown, or not the family's, is refused", {
  expect_input_error(small_cv(x, data$poisson, family = poisson, type.measure = "auc"), "need family \"binomial\"")
  expect_input_error(small_cv(x, data$c, type.measure = "C"), "type.measure must be one of")
  expect_input_error(small_cv(x, data$c, type = "mae"), "use type.measure")
  expect_input_error(l0bnb(x, data$c, type.measure = "mae"), "in cv.l0bnb")
})

test_that("separation warns once, of the chosen models", {
  warnings <- capture_warnings(small_cv(x, data$a > 0, foldid = foldid, family = binomial, type.measure = "class"))
  expect_length(warnings, 1)
  expect_match(warnings, "s = \"min\".*separate")
})
