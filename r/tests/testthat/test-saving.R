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

test_that("a fit from a later format is refused", {
  fits <- list(l0bnb(mpg ~ wt, mtcars, k = 1), cv.l0bnb(mpg ~ wt, mtcars, foldid = rep(1:2, 16)))
  for (fit in fits) {
    fit$format_version <- 99L
    for (method in list(coef, predict, summary, plot, as.data.frame)) {
      expect_input_error(method(fit), "format 99.*upgrade")
    }
  }
})
