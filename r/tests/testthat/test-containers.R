test_that("the same numbers give the same model from every container", {
  skip_if_not_installed("Matrix")
  data <- small_problem()
  x <- round(data$x) * (data$x > 3)
  x[, 7] <- x[, 7] > 0
  integers <- `storage.mode<-`(x, "integer")
  mixed <- transform(as.data.frame(x), a = as.integer(a), b = I(b), c = matrix(c), g = g > 0)
  sparse <- Matrix::Matrix(x, sparse = TRUE)
  expected <- enumerate(x, data$y, k = 3, include = 7)$coef

  containers <- list(
    x, integers, as.data.frame(x), mixed,
    sparse, methods::as(sparse, "TsparseMatrix"), Matrix::Matrix(x, sparse = FALSE)
  )
  for (container in containers) {
    fit <- l0bnb(container, data$y, k = 3, include = "g", gap_tol = 1e-9)
    expect_equal(coef(fit)[, 1], setNames(expected, c("(Intercept)", letters[1:7])), tolerance = 1e-6)
    expect_equal(c(predict(fit, container)), c(cbind(1, x) %*% expected), tolerance = 1e-6)
  }
})

test_that("y may be a single column, and x a single vector", {
  expected <- unname(coef(lm(mpg ~ wt, mtcars)))
  for (y in list(mtcars$mpg, mtcars["mpg"], as.matrix(mtcars["mpg"]))) {
    fit <- l0bnb(mtcars$wt, y, k = 1, lambda_2 = 0)
    expect_equal(c(coef(fit)), expected)
  }
  expect_equal(c(predict(fit, 1:2)), expected[1] + expected[2] * 1:2)
})

test_that("odd column names stay text", {
  data <- small_problem()
  odd <- c("stop('run')", "100%s \\n", "\u03b2 \u00e9", iconv("caf\u00e9", "UTF-8", "latin1"), "a*b", "", NA)
  colnames(data$x) <- odd
  fit <- l0bnb(data$x, data$y, k = 7, include = odd[1:5])
  expect_equal(fit$models[[1]]$selected, c(odd[1:5], "x6", "x7"))
  expect_equal(rownames(coef(fit))[-1], c(odd[1:5], "x6", "x7"))
  expect_equal(c(predict(fit, data$x)), c(cbind(1, data$x) %*% coef(fit)))
  expect_output(print(summary(fit)), "stop('run'), 100%s", fixed = TRUE)
})

test_that("a fit holds nothing as large as p unless the columns have names", {
  data <- gen_synthetic(20, 20000, supp_size = 1)
  expect_lt(length(serialize(l0bnb(data$x, data$y, k = 1, lambda_2 = 1), NULL)), 20000)
})

test_that("matrices, data frames and sparse matrices are neither copied nor changed", {
  skip_unless_linux()
  skip_if_not_installed("Matrix")
  shares <- in_new_process(function() {
    set.seed(1)
    x <- matrix(runif(1e7), 4000)
    y <- x[, 1] + rnorm(4000, sd = 0.01)
    renamed <- x
    colnames(renamed) <- seq_len(ncol(x))
    counts <- matrix(as.integer(100 * x), nrow(x))
    sparse <- methods::new(
      methods::getClass("dgCMatrix", where = asNamespace("Matrix")),
      x = c(x), i = rep(0:3999, ncol(x)), p = 4000L * 0:ncol(x), Dim = dim(x)
    )
    l0bnb(x[, 1:100], y, k = 1)
    vapply(list(x, renamed, as.data.frame(x), counts, sparse), function(container) {
      column <- container[, 1]
      gc()
      writeLines("5", "/proc/self/clear_refs")
      before <- process_status("VmRSS")
      fit <- l0bnb(container, y, k = 1, lambda_2 = 1)
      stopifnot(fit$models[[1]]$support == 1, identical(container[, 1], column))
      1024 * (process_status("VmHWM") - before) / (8 * length(x))
    }, 0)
  })
  expect_lt(max(shares), 0.4)
})

test_that("integer64 values are read as the numbers that they are", {
  skip_if_not_installed("bit64")
  big <- bit64::as.integer64
  plain <- data.frame(y = round(10 * mtcars$mpg), hp = 1e9 * mtcars$hp, wt = mtcars$wt, w = mtcars$carb)
  frame <- transform(plain, y = big(y), hp = big(hp), w = big(w))
  peer <- lm(y ~ hp + wt, plain, weights = w)
  fits <- list(
    l0bnb(frame[2:3], frame$y, weights = frame$w, k = big(2), include = big(1), lambda_2 = 0),
    l0bnb(y ~ hp + wt, frame, weights = w, k = 2, lambda_2 = 0),
    cv.l0bnb(y ~ hp + wt, frame, weights = w, nfolds = big(3), k = 2, lambda_2 = 0),
    cv.l0bnb(frame[2:3], frame[1], weights = frame$w, foldid = big(rep(1:2, 16)), k = 2, lambda_2 = 0)
  )
  for (fit in fits) {
    expect_equal(predict(fit, frame)[, 1], fitted(peer))
    expect_equal(predict(refit(fit), frame), fitted(peer))
  }
  expect_equal(coef(fits[[1]], k = big(2), which = big(1))[, 1], coef(peer))

  power <- frame$hp
  expected <- fitted(lm(y ~ poly(hp, 2), plain))
  for (formula in list(y ~ poly(hp, 2), y ~ poly(power, 2))) {
    expect_equal(predict(l0bnb(formula, frame, k = 2, lambda_2 = 0), frame)[, 1], expected)
  }
  expect_equal(fitted(l0bnb(plain$y ~ poly(power, 2), k = 2, lambda_2 = 0)), expected)
  made <- l0bnb(y ~ big(hp) + offset(big(w)), plain, k = 1, lambda_2 = 0)
  expect_equal(predict(made, plain)[, 1], fitted(lm(y ~ hp + offset(w), plain)))
  column <- `dim<-`(power, c(32, 1))
  expect_equal(c(predict(l0bnb(column, plain$y, k = 1, lambda_2 = 0), column)), unname(fitted(lm(y ~ hp, plain))))

  frame$hp[3] <- NA
  expect_input_error(l0bnb(frame[2:3], frame$y), "row 3\\b.*\"hp\"")
  expect_equal(nobs(l0bnb(y ~ hp, frame, k = 1)), 31)
  expect_equal(which(is.na(predict(fits[[1]], frame))), 3)
})

test_that("logical and structured sparse matrices mean what Matrix says", {
  skip_if_not_installed("Matrix")
  twice <- list(i = c(1, 1, 2, 3), j = c(1, 1, 1, 2), dims = c(4, 4), repr = "T")
  pattern <- do.call(Matrix::sparseMatrix, twice)
  y <- c(1, 3, 0, 7)
  containers <- list(
    pattern, do.call(Matrix::sparseMatrix, c(twice, x = TRUE)), do.call(Matrix::sparseMatrix, c(twice, x = 1)),
    Matrix::forceSymmetric(methods::as(pattern, "CsparseMatrix"), "L"), Matrix::Diagonal(4)
  )
  for (x in containers) {
    fit <- l0bnb(x, y, k = 1, include = 1, lambda_2 = 0)
    expect_equal(unname(predict(fit, x)[, 1]), unname(fitted(lm(y ~ as.matrix(x)[, 1]))))
  }
})

test_that("a search does not read an ALTREP vector's memory once R has run again", {
  routines <- dyn.load(compiled_fixture("fickle"))
  fickle <- function(values) .Call(routines$fickle, values)

  data <- gen_synthetic(100, 400, snr = 0.01)
  search <- function(x, ...) without_clocks(l0bnb(x, data$y, k = 8:15, node_limit = 100, threads = 1, ...))
  expected <- search(data$x)
  matrix <- fickle(data$x)
  frame <- list2DF(lapply(setNames(1:400, paste0("x", 1:400)), function(j) fickle(data$x[, j])))
  for (x in list(matrix, frame)) {
    move <- function(state) is.null(lapply(if (is.list(x)) x else list(x), function(each) .Call(routines$move, each)))
    expect_identical(search(x, callback = move), expected)
  }
})
