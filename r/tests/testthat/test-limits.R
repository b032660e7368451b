# With no ridge and more columns than rows there is no useful bound, and a model that is not proved has a note.
hopeless <- gen_synthetic(20, 60, snr = 0.01)

test_that("a search that gives up by itself warns once for the call, with its note", {
  outcome <- in_new_process(data = hopeless, function(data) {
    # The solver's own patience lasts too long for a test, so it gets a limit that the caller does not see.
    trace("library_options", quote(options$node_limit <- 10), where = asNamespace("l0bnb"), print = FALSE)
    warnings <- testthat::capture_warnings(fit <- l0bnb(data$x, data$y, k = c(0, 14, 15), lambda_2 = 0))
    list(warnings = warnings, fit = fit)
  })
  expect_equal(as.data.frame(outcome$fit)$status, c("optimal", "node_limit", "node_limit"))
  expect_length(outcome$warnings, 1)
  expect_match(outcome$warnings, "2 of the 3 models")
  expect_true(nzchar(outcome$fit$models[[2]]$note))
  expect_match(outcome$warnings, outcome$fit$models[[2]]$note, fixed = TRUE)
})

test_that("a node limit that the user set draws no warning", {
  expect_silent(fit <- l0bnb(hopeless$x, hopeless$y, k = 15, lambda_2 = 0, node_limit = 10))
  expect_equal(fit$models[[1]]$status, "node_limit")
})

test_that("cross-validation warns once, and not for each fold or with the note twice", {
  warnings <- capture_warnings(ignoring_edges(
    cv <- cv.l0bnb(hopeless$x, hopeless$y, foldid = rep(1:4, 5), k = 8:9, lambda_2 = 0, final_node_limit = 50)
  ))
  expect_length(warnings, 1)
  expect_length(strsplit(paste(warnings, "."), substring(cv$fit$models[[1]]$note, 1, 30), fixed = TRUE)[[1]], 2)
})

test_that("an infinite time limit reaches the library, and one left out does not", {
  sent <- in_new_process(function() {
    seen <- list()
    note <- function(options) seen[[length(seen) + 1]] <<- options
    trace("library_options", exit = bquote(.(note)(returnValue())), where = asNamespace("l0bnb"), print = FALSE)
    l0bnb(mpg ~ ., mtcars, k = 1, time_limit = Inf)
    l0bnb(mpg ~ ., mtcars, k = 1)
    seen
  })
  expect_identical(sent[[1]]$time_limit, Inf)
  expect_false(any(c("time_limit", "node_limit") %in% names(sent[[2]])))
})

test_that("the progress line shows the time left once there is an estimate", {
  state <- list(point = 1, points = 2, nodes = 10, objective = 0.3, lower_bound = 0.2, gap = 1 / 3)
  line <- function(left) progress_line(c(state, seconds_left = left), NULL, 5)
  expect_no_match(line(NaN), "left")
  lefts <- c(`1 s` = 0.2, `90 s` = 90, `10 min` = 610, `5 h` = 18000, `3 days` = 260000, `32 years` = 1e9)
  for (shown in names(lefts)) expect_match(line(lefts[[shown]]), paste("about", shown, "left"))

  last <- NULL
  l0bnb(mpg ~ ., mtcars, k = 1, callback = function(state) is.null(last <<- state))
  expect_equal(last[c("done", "seconds_left")], list(done = TRUE, seconds_left = 0))
})
