cars <- mtcars[c("mpg", "cyl", "disp", "hp", "drat", "wt", "qsec", "am")]
x <- as.matrix(cars[-1])
y <- cars$mpg
sets <- all_subsets(colnames(x))
peers <- setNames(lapply(sets, function(set) lm(reformulate(c("1", set), "mpg"), cars)), set_names(sets))
scores <- function(price) vapply(peers, function(peer) extractAIC(peer, k = price)[2], 0)
top <- l0bnb(mpg ~ ., cars, criterion = "bic", n_best = 6)

test_that("a criterion finds the best of all subsets", {
  expected <- list(
    aic = scores(2), bic = scores(log(32)), ebic = scores(log(32)) + 2 * lchoose(7, lengths(sets)), `25` = scores(25)
  )
  for (criterion in list("aic", "bic", "ebic", 25)) {
    fit <- l0bnb(x, y, criterion = criterion)
    values <- expected[[as.character(criterion)]]
    expect_equal(listed_sets(fit), names(which.min(values)))
    expect_equal(as.list(as.data.frame(fit)[c("objective", "status", "lambda_2", "criterion")]), list(
      objective = min(values), status = "optimal", lambda_2 = 0, criterion = as.character(criterion)
    ))
    expect_equal(coef(fit, nonzero = TRUE)[, 1], coef(peers[[which.min(values)]]))
  }
  capped <- l0bnb(x, y, criterion = "aic", k = 1:2)
  expect_equal(as.data.frame(capped)$objective, vapply(1:2, function(k) min(scores(2)[lengths(sets) <= k]), 0))
})

test_that("runners-up come in order, with their distance and Akaike weight", {
  best <- head(sort(scores(log(32))), 6)
  weights <- proportions(exp(-best / 2))
  expect_equal(listed_sets(top), names(best))
  expect_equal(
    as.data.frame(top)[c("rank", "distance", "akaike_weight")],
    data.frame(rank = 1:6, distance = unname(best - best[1]), akaike_weight = unname(weights))
  )
  held <- summary(top)$variable_weights[1, ]
  expect_setequal(names(held), unlist(strsplit(names(best), " ")))
  expect_equal(held, vapply(names(held), function(name) sum(weights[grepl(name, names(best))]), 0))
  expect_false(is.unsorted(-round(held, 8)))
  expect_length(l0bnb(mpg ~ wt + hp, cars, criterion = "aic", n_best = 10)$models, 4)
})

test_that("each cap on the size has a list and weights of its own", {
  fit <- l0bnb(x, y, criterion = "aic", k = c(1, 3), n_best = 3)
  pairs <- head(sort(scores(2)[lengths(sets) <= 1]), 3)
  held <- summary(fit)$variable_weights
  expect_equal(rownames(held), c("k = 1", "k = 3"))
  expect_equal(held["k = 1", names(pairs)], proportions(exp(-pairs / 2)))
  expect_output(print(fit), "list alone.*k = 1 .*k = 3 ")
})

test_that("the best few of each size are those of leaps", {
  skip_if_not_installed("leaps")
  for (weights in list(rep(1, 32), mtcars$carb / 3)) {
    peer <- summary(leaps::regsubsets(mtcars[-1], y, weights = weights, nbest = 4, nvmax = 6))
    fit <- l0bnb(mtcars[-1], y, weights = weights, k = 1:6, n_best = 4, lambda_2 = 0, gap_tol = 1e-9)
    expect_equal(listed_sets(fit), unname(set_names(apply(peer$which[, -1], 1, function(row) names(which(row))))))
    table <- as.data.frame(fit)
    expect_equal(table[c("rss", "cp", "adj_r2")], data.frame(rss = peer$rss, cp = peer$cp, adj_r2 = peer$adjr2))
    expect_equal(table$rank, rep(1:4, 6))
    expect_equal(deviance(fit, k = 3, rank = 2), peer$rss[10])
    expect_equal(deviance(refit(fit, k = 3)), peer$rss[9])
    expect_null(summary(fit)$variable_weights)
  }
})

test_that("every method picks by rank, and those that need one model take the best", {
  skip_if_not_installed("generics")
  order <- order(scores(log(32)))
  third <- peers[[order[3]]]
  expect_equal(coef(top, rank = 3, nonzero = TRUE)[, "m3"], coef(third))
  expect_equal(predict(top, cars, rank = 3)[, 1], fitted(third))
  for (generic in list(fitted, residuals, deviance, sigma, df.residual)) {
    expect_equal(generic(top, rank = 3), generic(third))
  }
  expect_equal(vcov(refit(top, rank = 3)), vcov(third))
  expect_equal(all.vars(formula(top, rank = 3)), all.vars(formula(third)))
  expect_equal(coef(refit(top)), coef(peers[[order[1]]]))
  tidied <- generics::tidy(top, rank = 3)
  expect_equal(tidied[c("estimate", "rank")], data.frame(estimate = unname(coef(third)), rank = 3))
  expect_equal(generics::glance(top, rank = 3)$distance, BIC(third) - BIC(peers[[order[1]]]))
  expect_equal(listed_sets(update(top, . ~ . - wt, criterion = "aic", n_best = 1)),
               names(which.min(scores(2)[!grepl("wt", names(peers))])))
  expect_input_error(coef(top, rank = 7), "no model has rank = 7.*1, 2, 3")
  expect_input_error(refit(top, rank = 1:2), "needs one model, not 2.*rank")
  expect_input_error(coef(top, n_best = 2), "use rank")
})

test_that("a list prints its distances, and weights that are said to cover it alone", {
  second <- sprintf("%.2f", diff(head(sort(scores(log(32))), 2)))
  for (shown in list(top, summary(top))) {
    text <- paste(capture.output(shown), collapse = "\n")
    expect_match(text, paste0("objective is BIC.*rank.*distance weight +gap.*m2 +2 .* ", second, " .*list alone"))
    expect_no_match(text, "%|lambda_2|Best by")
  }
  expect_output(print(l0bnb(x, y, k = 2, n_best = 2)), "rank.*distance +gap.*0.00% optimal")
  expect_output(print(l0bnb(x, y, criterion = 3.5)), "3.5 per coefficient")
})

test_that("a criterion's gap is a plain difference wherever it shows", {
  noise <- gen_synthetic(100, 90, snr = 0.01, rho = 0.5)
  fit <- l0bnb(noise$x, noise$y, criterion = "aic", node_limit = 2)
  model <- fit$models[[1]]
  gap <- sprintf("%.2f", model$objective - model$lower_bound)
  expect_output(print(fit), paste0(" ", gap, " node_limit"), fixed = TRUE)
  expect_warning(warn_given_up(fit$models), paste0("gap of ", gap, ","), fixed = TRUE)
  state <- list(
    point = 1, points = 1, nodes = 9, objective = -1203.5, lower_bound = -1210, gap = 6.5, seconds_left = NaN
  )
  expect_match(progress_line(state, NULL, 5, by_criterion = TRUE), "gap 6.50  best -1203.50  bound -1210.00")
  shown <- capture_messages(l0bnb(noise$x, noise$y, criterion = "aic", n_best = 50, progress = TRUE, time_limit = 1.2))
  expect_match(shown[1], "gap [0-9.]+  best")
})

test_that("an exact fit has a criterion, and the smallest one wins", {
  fit <- l0bnb(x, 2 * cars$wt - cars$hp, criterion = "bic")
  expect_equal(listed_sets(fit), "hp wt")
  expect_true(all(is.finite(unlist(as.data.frame(fit)[c("objective", "gap", "akaike_weight")]))))
})

test_that("what a criterion or a list cannot go with is refused", {
  expect_input_error(l0bnb(x, y, criterion = "bic", lambda_2 = 0.01), "lambda_2")
  expect_input_error(l0bnb(x, y, criterion = "bic", lambda_0 = 0.01), "lambda_0")
  expect_input_error(l0bnb(x, y, criterion = "bic", max_nonzeros = 3), "max_nonzeros.*\\bk\\b")
  expect_input_error(l0bnb(x[1:6, ], y[1:6], criterion = "aic"), "\\bk\\b")
  for (bad in list("cp", TRUE, NA, -1, c("aic", "bic"), character(), BIC)) {
    expect_input_error(l0bnb(x, y, criterion = bad), "criterion")
  }
  for (bad in list(0, 1.5, "all")) expect_input_error(l0bnb(x, y, k = 2, n_best = bad), "n_best")
  expect_input_error(l0bnb(x, y, n_best = 3), "n_best")
  expect_input_error(l0bnb(x, y, nbest = 3), "use n_best")
  expect_input_error(cv.l0bnb(x, y, criterion = "bic"), "held-out error: use l0bnb")
  expect_input_error(cv.l0bnb(mpg ~ ., cars, k = 1:2, n_best = 2), "use l0bnb for runners-up")
})
