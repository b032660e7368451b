cars <- mixed_cars()
x <- as.matrix(mtcars[c("wt", "disp", "hp", "qsec", "drat")])
y <- mtcars$mpg

test_that("whole terms are ranked as lm ranks every set of terms", {
  data <- births()
  formula <- bwt ~ poly(age, 2) + lwt + race * smoke + ui + ftv
  needs <- list(`race:smoke` = c("race", "smoke"))
  for (weights in list(NULL, rep_len(c(1, 2.5, 0, 4), nrow(data)))) {
    environment(formula) <- environment()
    peers <- term_fits(formula, data, weights)
    for (criterion in c("aic", "bic")) {
      for (hierarchy in c(FALSE, TRUE)) {
        allowed <- !hierarchy | vapply(peers$sets, is_closed, NA, needs)
        best <- head(sort(vapply(peers$fits[allowed], list(aic = AIC, bic = BIC)[[criterion]], 0)), 25)
        fit <- l0bnb(
          formula, data, weights = weights, criterion = criterion, n_best = 25,
          whole_terms = TRUE, hierarchy = hierarchy
        )
        expect_equal(listed_sets(fit, "selected_groups"), names(best))
        expect_equal(as.data.frame(fit)$distance, unname(best - best[1]))
        expect_equal(unname(fitted(fit, rank = 1)), unname(fitted(peers$fits[[names(best)[1]]])))
      }
    }
  }
})

test_that("k counts terms, and each method knows them from columns", {
  skip_if_not_installed("generics")
  formula <- bwt ~ poly(lwt, 2) + race + ui + ftv + age
  peers <- term_fits(formula, births())
  fit <- l0bnb(formula, births(), k = 1:3, lambda_2 = 0, whole_terms = TRUE)
  best <- lapply(1:3, function(k) which.min(vapply(peers$fits[lengths(peers$sets) == k], deviance, 0)))
  expect_equal(listed_sets(fit, "selected_groups"), names(unlist(best)))
  expect_equal(as.data.frame(fit)$size, 1:3)
  peer <- lm(bwt ~ poly(lwt, 2) + race + ui, births())
  expect_equal(formula(fit, k = 3), formula(peer), ignore_formula_env = TRUE)
  expect_equal(c(df.residual(fit, k = 3), sigma(fit, k = 3)), c(df.residual(peer), sigma(peer)))
  expect_equal(as.data.frame(fit)$aic[3], extractAIC(peer)[2])
  expect_equal(generics::tidy(fit, k = 3)$group, c(NA, labels(peer)[peer$assign]))
  expect_equal(coef(fit, which = 0, nonzero = TRUE)[[1]], mean(births()$bwt))
  expect_output(print(summary(fit)), "Sizes count terms.*Terms:.*m3 poly\\(lwt, 2\\), race, ui\n")
})

test_that("a full set of dummies is one coefficient fewer than its columns", {
  dummies <- model.matrix(~ 0 + cyl + wt + drat, cars)
  fit <- l0bnb(dummies, y, criterion = "bic", column_groups = c(1, 1, 1, 2, 3))
  peer <- lm(mpg ~ cyl + wt, cars)
  expect_equal(fit$models[[1]]$selected_groups, c("1", "2"))
  expect_equal(fit$models[[1]]$objective, extractAIC(peer, k = log(32))[2])
  expect_equal(c(df.residual(fit), sigma(fit)), c(df.residual(peer), sigma(peer)))
  expect_equal(fitted(refit(fit)), fitted(peer))
  expect_equal(summary(fit)$which[1, ], c(cyl4 = TRUE, cyl6 = TRUE, cyl8 = TRUE, wt = TRUE))
})

test_that("labels, named labels and lists of sets say the same", {
  labels <- c("bulk", "bulk", "hp", "qsec", "bulk")
  ways <- list(
    labels, factor(labels), c(drat = "bulk", wt = "bulk", disp = "bulk"), list(bulk = c("drat", "wt", "disp")),
    list(bulk = c(1, 2, 5), 3), list(bulk = labels == "bulk")
  )
  for (groups in ways) {
    fit <- l0bnb(x, y, k = 1, n_best = 5, lambda_2 = 0, column_groups = groups)
    expect_equal(listed_sets(fit, "selected_groups"), c("bulk", "hp", "qsec"))
    expect_equal(unname(coef(fit, rank = 1, nonzero = TRUE)[, 1]), unname(coef(lm(y ~ x[, c(1, 2, 5)]))))
  }
  singles <- function(...) listed_sets(l0bnb(..., y, k = 1, n_best = 9), "selected_groups")
  expect_setequal(singles(x = x, column_groups = list(1:2, wt = 4:5)), c("wt+disp", "wt", "hp"))
  expect_setequal(singles(x = x, column_groups = list(wt = 2:5)), c("wt", "wt.1"))
  expect_setequal(singles(x = x, column_groups = c(1e5, 1e5, 0, 0, 2.5)), c("100000", "0", "2.5"))
})

test_that("a group's label stands for its columns in other options", {
  groups <- list(speed = c("hp", "qsec"))
  expect_equal(listed_sets(l0bnb(x, y, k = 1, column_groups = groups, include = "speed")), "hp qsec")
  expect_equal(listed_sets(l0bnb(x, y, k = 1, column_groups = groups, include = "hp")), "hp qsec")
  expect_equal(listed_sets(l0bnb(x, y, k = 4, column_groups = groups, exclude = "speed")), "disp drat wt")
})

test_that("a term may be named as it was typed, whatever its spaces", {
  formula <- mpg ~ wt + poly(qsec, 2) + I(drat + 1)
  chosen <- function(...) listed_sets(l0bnb(formula, cars, k = 1, whole_terms = TRUE, ...), "selected_groups")
  expect_equal(chosen(include = "poly(qsec,2)"), "poly(qsec, 2)")
  expect_equal(chosen(column_groups = list(both = c("wt", "I( drat+1 )"))), "both")
  expect_input_error(chosen(include = "w t"), "no column named \"w t\"")
})

test_that("groups join whole terms, and the products of terms are whole too", {
  singles <- function(...) listed_sets(l0bnb(..., cars, k = 1, n_best = 20, whole_terms = TRUE), "selected_groups")
  expect_setequal(singles(mpg ~ cyl + gear + wt + hp, column_groups = list(engine = c("cyl", "hp"))),
                  c("engine", "gear", "wt"))
  expect_setequal(singles(mpg ~ cyl + wt, interactions = TRUE), c("cyl", "wt", "cyl*cyl", "cyl*wt", "wt*wt"))
})

test_that("summary mentions whole_terms where a model splits a factor, and only there", {
  note <- "some of the columns of cyl\\.\\s+Set\\s+whole_terms"
  expect_output(print(summary(l0bnb(mpg ~ cyl + am + wt, cars, k = 2))), note)
  cv <- cv.l0bnb(mpg ~ cyl + am + wt, cars, k = 2, foldid = rep(1:2, 16))
  expect_output(print(summary(cv)), note)
  for (fit in list(l0bnb(mpg ~ cyl + am + wt, cars, k = c(0, 1, 4)), l0bnb(x, y, k = 2))) {
    expect_no_match(capture.output(summary(fit)), "whole_terms")
  }
})

test_that("summary says that the best terms of each size may miss the best model by a criterion", {
  formula <- mpg ~ cyl + hp + wt + qsec + am
  sizes <- l0bnb(formula, cars, k = 1:4, lambda_2 = 0, whole_terms = TRUE)
  expect_gt(BIC(refit(sizes, criterion = "bic")), min(vapply(term_fits(formula, cars)$fits, BIC, 0)))
  expect_output(print(summary(sizes)), "Note: A term may have several columns")
  for (fit in list(update(sizes, whole_terms = FALSE), update(sizes, k = NULL, criterion = "aic"))) {
    expect_no_match(capture.output(summary(fit)), "several columns")
  }
})

test_that("cross-validation holds terms whole on each fold", {
  formula <- mpg ~ cyl + poly(wt, 2) + am
  foldid <- rep(1:4, 8)
  loss <- sapply(1:4, function(fold) {
    peers <- term_fits(formula, cars, as.double(foldid != fold))
    vapply(0:3, function(k) {
      rivals <- peers$fits[lengths(peers$sets) == k]
      mean(residuals(rivals[[which.min(vapply(rivals, deviance, 0))]])[foldid == fold]^2)
    }, 0)
  })
  cv <- cv.l0bnb(formula, cars, foldid = foldid, lambda_2 = 0, gap_tol = 1e-9, whole_terms = TRUE)
  expect_equal(cv$loss, loss)
  expect_equal(cv$table$size, 0:3)
  expect_output(print(cv), "Sizes count terms")
})

test_that("penalty_factor multiplies each price, under either name", {
  factors <- c(wt = 9, disp = 0.5, hp = 1, qsec = 0, drat = 2)
  sets <- all_subsets(colnames(x))
  rss <- vapply(sets, function(set) deviance(lm(reformulate(c("1", set), "mpg"), mtcars)), 0)
  prices <- vapply(sets, function(set) sum(factors[set]), 0)
  by_aic <- 32 * log(rss / 32) + 2 * (1 + prices)
  by_price <- rss / rss[1] / 2 + 0.01 * prices
  for (given in list(list(penalty_factor = unname(factors)), list(penalty.factor = rev(factors[-3])))) {
    fit <- do.call(l0bnb, c(list(x, y, criterion = "aic", n_best = 4), given))
    expect_equal(as.data.frame(fit)$objective, head(sort(by_aic), 4))
    expect_output(print(fit), "AIC with each price times its penalty_factor")
    fit <- do.call(l0bnb, c(list(x, y, lambda_0 = 0.01, lambda_2 = 0), given))
    expect_equal(listed_sets(fit), set_names(sets[which.min(by_price)]))
    expect_equal(fit$models[[1]]$objective, min(by_price))
  }
  dear <- l0bnb(mpg ~ cyl + wt, cars, criterion = "bic", whole_terms = TRUE, penalty_factor = c(cyl = 20))
  expect_equal(listed_sets(dear), "wt")
})

test_that("cross-validation with prices fits the chosen price to all the rows", {
  cv <- ignoring_edges(cv.l0bnb(x, y, foldid = rep(1:4, 8), lambda_2 = 0.01, penalty.factor = c(wt = 50)))
  price <- cv$table$lambda_0[cv$index[["1se"]]]
  expect_gt(price, 0)
  expect_equal(c(coef(cv)), c(coef(l0bnb(x, y, lambda_0 = price, penalty_factor = c(wt = 50)))))
})

test_that("groups that cannot work are refused, with the cause", {
  refused <- function(groups, cause, ...) expect_input_error(l0bnb(x, y, k = 1, column_groups = groups, ...), cause)
  refused(list(a = c("wt", "hp"), b = 3:4), "overlap.*column 3 \\(\"hp\"\\) is in \"a\" and \"b\"")
  refused(c(wt = "a", wt = "b"), "\"wt\" twice")
  refused(1:3, "3 labels for 5 candidate columns")
  refused(c(1, 1, NA, 2, 2), "no label at position 3")
  refused(list(a = 1, a = 2), "two sets named \"a\"")
  refused(list(a = "torque"), "no column named \"torque\"")
  refused(list(a = character()), "set with no column")
  for (set in list(0, 6, 1.5, NA_real_, list(1))) refused(list(set), "positions from 1 to 5")
  refused(list(), "column_groups is empty")
  refused(diag(5), "vector of labels or a list")
  refused(list(1:2), "group", include = "wt", exclude = "disp")
  expect_input_error(l0bnb(x, y, whole_terms = TRUE), "belongs with a formula: use column_groups")
  expect_input_error(l0bnb(x, y, group = 1:5), "use column_groups")
  expect_input_error(l0bnb(mpg ~ cyl, cars, whole_terms = NA), "whole_terms must be TRUE or FALSE")
  expect_input_error(
    l0bnb(mpg ~ cyl + wt, cars, whole_terms = TRUE, column_groups = list(c("cyl6", "wt"))), "splits the term \"cyl\""
  )
})

test_that("prices that cannot work are refused, with the cause", {
  for (bad in list(c(hp = -1), c(hp = Inf), c(hp = NA_real_), 1:2, numeric(), "free")) {
    expect_input_error(l0bnb(x, y, lambda_0 = 0.01, penalty_factor = bad), "penalty_factor")
  }
  expect_input_error(l0bnb(x, y, k = 2, penalty_factor = 1:5), "penalty_factor.*lambda_0")
  expect_input_error(l0bnb(x, y, criterion = "ebic", penalty_factor = 1:5), "penalty_factor")
  expect_input_error(l0bnb(x, y, 0.01, penalty_factor = 1:5, column_groups = list(1:2)), "penalty_factor.*group")
  expect_input_error(l0bnb(x, y, penalty_factor = 1:5, penalty.factor = 1:5), "not both")
})
