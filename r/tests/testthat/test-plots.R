data <- small_problem()
x <- data$x

y_limits <- function(drawing) {
  withr::local_pdf(NULL)
  force(drawing)
  par("usr")[3:4]
}

test_that("plots name the variables in use, as plain text", {
  colnames(x)[1:2] <- c("alpha[2]^x", "$x$ %s")
  odd <- l0bnb(x, data$y, k = 0:3, lambda_2 = c(0.01, 0.02))
  for (type in c("coefficients", "selection")) {
    text <- drawn_text(plot(odd, type, main = "Title"))
    expect_equal(intersect(colnames(x), text), colnames(x)[1:3])
    expect_true("Title" %in% text)
    expect_true("Number of variables" %in% drawn_text(plot(odd, type, which = 1)))
  }
  expect_true("EBIC" %in% drawn_text(plot(odd, "ebic")))
  expect_match(drawn_text(plot(odd, "history")), "size 3, gap", all = FALSE)
  expect_match(drawn_text(plot(cv.l0bnb(x, data$y, foldid = rep(1:2, 20)))), "1se", all = FALSE)
  expect_input_error(plot(odd, "pie"), "type must be one of")
})

test_that("every plot takes the usual graphical arguments", {
  fit <- l0bnb(x, data$y, k = 1:5)
  cv <- cv.l0bnb(x, data$y, foldid = rep(1:2, 20))
  types <- c("coefficients", "selection", "bic", "cp", "adj_r2", "history")
  plots <- c(lapply(types, function(type) function(...) plot(fit, type, ...)), function(...) plot(cv, ...))
  for (draw in plots) {
    page <- drawn_page(draw(col = "red", lwd = 3, lty = 2, pch = 4, cex = 1, las = 2, xlab = "Across", ylab = "Up"))
    expect_match(page, "^1.000 0.000 0.000 (SCN|scn)$", all = FALSE, useBytes = TRUE)
    expect_match(page, "(Across) Tj", fixed = TRUE, all = FALSE, useBytes = TRUE)
    expect_equal(y_limits(draw(ylim = c(-3, 7), yaxs = "i", xaxt = "n")), c(-3, 7))
  }
})

test_that("the path is in standard units unless asked for in the data's", {
  weights <- rep(1:2, 20)
  fit <- l0bnb(x, data$y, k = 7, lambda_2 = 0, weights = weights)
  copies <- rep(1:40, weights)
  standard <- coef(lm(scale(data$y[copies]) ~ scale(x[copies, ])))[-1]
  expect_equal(y_limits(plot(fit, yaxs = "i")), range(standard))
  expect_equal(y_limits(plot(fit, units = "data", yaxs = "i")), range(coef(lm(data$y ~ x, weights = weights))[-1]))
  expect_true("Standardised coefficient" %in% drawn_text(plot(fit)))
  expect_true("Coefficient" %in% drawn_text(plot(l0bnb(x, data$y, k = 2, keep_data = FALSE))))
})

test_that("a list plots as a map of its variables or groups, with the weight that each holds", {
  top <- l0bnb(x, data$y, criterion = "aic", n_best = 8, column_groups = list(`sum(a, b)` = c("a", "b")))
  weights <- summary(top)$variable_weights[1, ]
  text <- gsub("\\", "", drawn_text(plot(top)), fixed = TRUE)
  expect_setequal(intersect(text, c("sum(a, b)", letters)), names(weights))
  expect_equal(text[grepl("^[01]\\.[0-9]{2}$", text)], sprintf("%.2f", weights[text[text %in% names(weights)]]))
  expect_true(all(c("Rank", "Akaike weight, within this list alone", "mixed or zero") %in% text))
  expect_true("Number of groups" %in% drawn_text(plot(top, rank = 1)))

  sizes <- l0bnb(x, data$y, k = 1:2, n_best = 3)
  for (type in c("selection", "coefficients", "bic")) {
    text <- drawn_text(plot(sizes, type))
    expect_equal(c(sum(text == "k"), sum(text == "Rank"), sum(grepl("Akaike", text))), c(2, 1, 0))
  }
})

test_that("the history of a criterion is in its units, also below zero", {
  fit <- l0bnb(x, data$y / 1000, criterion = "bic")
  text <- drawn_text(plot(fit, "history"))
  expect_true("BIC" %in% text)
  expect_match(text, "gap 0.00 ", all = FALSE)
  expect_lt(max(y_limits(plot(fit, "history"))), 0)
})

test_that("the history of a proved model shows no gap", {
  fit <- l0bnb(mpg ~ ., mtcars, k = 1:8)
  for (k in 1:8) expect_gt(diff(y_limits(plot(fit, "history", k = k))), 100 * 1e-4 * fit$models[[k]]$objective)
  expect_gt(diff(y_limits(plot(l0bnb(x, x[, 1], k = 1, lambda_2 = 0), "history"))), 1e-3)
})
