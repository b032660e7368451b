test_that("runs of one node end at the best model", {
  data <- small_problem(n = 12, p = 10)
  file <- withr::local_tempfile()
  models <- list()
  repeat {
    model <- l0bnb(data$x, rev(data$y), k = 5, node_limit = length(models) > 0, checkpoint = file)$models[[1]]
    models <- c(models, list(model))
    if (model$status == "optimal") break
  }
  expect_gt(length(models), 1)
  expect_false(is.unsorted(field_of(models, "lower_bound")))
  expect_equal(model$nodes, length(models) - 1)
  expect_equal(model$objective, enumerate(data$x, rev(data$y), k = 5)$objective)
})

test_that("a formula goes on from the file of the same matrix", {
  data <- gen_synthetic(30, 60, snr = 0.1)
  file <- withr::local_tempfile()
  l0bnb(data$x, data$y, k = 12, node_limit = 5, checkpoint = file)
  fit <- l0bnb(y ~ ., data.frame(data$x, y = data$y), k = 12, node_limit = 5, checkpoint = file)
  expect_equal(fit$models[[1]]$nodes, 10)
})

test_that("a wrong file or name is an error that leaves the file", {
  data <- small_problem()
  file <- withr::local_tempfile()
  l0bnb(data$x, data$y, k = 2, checkpoint = file)
  before <- tools::md5sum(file)
  expect_input_error(l0bnb(data$x, data$y, k = 2, weights = rep(1:2, 20), checkpoint = file), ": weights differs")
  expect_equal(tools::md5sum(file), before)
  expect_input_error(l0bnb(data$x, data$y, k = 2, checkpoint = file.path(tempfile(), "f")), "folder does not exist")
  expect_input_error(l0bnb(data$x, data$y, k = 2, checkpoint = TRUE), "checkpoint must be the name of one file")
  expect_input_error(cv.l0bnb(data$x, data$y, checkpoint = file), "each fold is a problem of its own")
})

test_that("a write that fails later is a warning", {
  folder <- withr::local_tempdir()
  remove_and_stop <- function(state) state$nodes > 0 && unlink(folder, recursive = TRUE) == 0
  expect_warning(
    fit <- endless_search(time_limit = 60, checkpoint = file.path(folder, "f"), callback = remove_and_stop),
    "could not be written", class = "l0bnb_checkpoint_warning"
  )
  expect_equal(fit$models[[1]]$status, "interrupted")
})
