data <- small_problem()
x <- data$x
y <- data$y

test_that("a missing value is reported with its one-based row and its column", {
  skip_if_not_installed("Matrix")
  x[5, 2] <- NA
  integers <- `storage.mode<-`(x, "integer")
  frames <- lapply(list(x, integers), as.data.frame)
  for (container in c(frames, list(x, integers, x > 3, Matrix::Matrix(x, sparse = TRUE)))) {
    expect_input_error(l0bnb(container, y, k = 1), "row 5\\b.*column 2 \\(\"b\"\\)")
  }
  expect_input_error(l0bnb(data$x, replace(y, 40, Inf), k = 1), "row 40\\b")
})

test_that("data that is not numbers is refused by name", {
  expect_input_error(l0bnb(iris[-1], iris[[1]]), "column 4 \\(\"Species\"\\).*factor.*formula")
  expect_input_error(l0bnb(data.frame(x, day = Sys.Date()), y), "column 8 \\(\"day\"\\).*Date")
  expect_input_error(l0bnb(data.frame(block = I(x)), y), "\"block\".*40 x 7")
  expect_input_error(l0bnb(as.matrix(iris), iris[[1]]), "character")
  expect_input_error(l0bnb(NULL, y), "NULL")
  expect_input_error(l0bnb(array(0, c(2, 2, 2)), 1:2), "2 x 2 x 2")
  expect_input_error(l0bnb(x, factor(y)), "y must be.*factor")
  expect_input_error(l0bnb(x, cbind(y, y)), "y must be.*40 x 2")
})

test_that("wrong shapes are refused", {
  expect_input_error(l0bnb(x, y[-1]), "40.*39|39.*40")
  expect_input_error(l0bnb(x[0, ], y[0]), "empty")
  expect_input_error(l0bnb(as.data.frame(x)[0], y), "empty")
  expect_input_error(l0bnb(x, y, weights = 1:3), "^[^_]*weights")
  expect_input_error(l0bnb(x, y, include = TRUE), "each of the 7 columns")
})

test_that("a damaged sparse matrix is refused", {
  skip_if_not_installed("Matrix")
  sparse <- Matrix::Matrix(x, sparse = TRUE)
  sparse@p <- sparse@p[1:3]
  expect_input_error(l0bnb(sparse, y), "not a valid dgCMatrix")
  triplets <- methods::as(Matrix::Matrix(x, sparse = TRUE), "TsparseMatrix")
  triplets@i[1] <- 1000000L
  expect_input_error(l0bnb(triplets, y), "not a valid dgTMatrix")
})

test_that("bad options are refused by name", {
  bad <- list(
    lambda_0 = -1, lambda_2 = NA, k = 1.5, k = "3", k = integer(), gap_tol = list(1), branching = "best",
    include = NA_character_, include = 0, exclude = 8, weights = numeric(), lambda_0 = numeric(),
    interactions = NA, progress = "yes", callback = 1, alpha = 1
  )
  for (i in seq_along(bad)) expect_input_error(do.call(l0bnb, c(list(x, y), bad[i])), names(bad)[i])
  expect_input_error(l0bnb(x, y, include = "nobody"), "nobody")
  expect_input_error(l0bnb(x, y, lower = c(nobody = 0)), "nobody")
  expect_input_error(l0bnb(x, y, lower = c(a = 0, a = -1)), "twice")
  expect_input_error(l0bnb(x, y, include = 3, exclude = "c"), "column 3 \\(\"c\"\\)")
})
