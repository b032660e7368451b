# `make test-r-arrow` runs these in an R that has both packages.
skip_if_not_installed("arrow")
skip_if_not_installed("nanoarrow")

cars <- `row.names<-`(mtcars, NULL)
peer <- lm(mpg ~ wt + qsec + am, cars)

# Each makes a new object, since a stream can be read only once.
producers <- list(
  table = arrow::as_arrow_table,
  batch = arrow::as_record_batch,
  reader = arrow::as_record_batch_reader,
  struct = arrow::Array$create,
  chunked_struct = function(frame) arrow::chunked_array(frame[1, ], frame[-1, ]),
  chunks = function(frame) arrow::concat_tables(arrow::as_arrow_table(frame[1, ]), arrow::as_arrow_table(frame[-1, ])),
  slice = function(frame) arrow::as_arrow_table(rbind(frame[3:1, ], frame))$Slice(3),
  dataset = function(frame) arrow::InMemoryDataset$create(frame),
  array = nanoarrow::as_nanoarrow_array,
  stream = nanoarrow::as_nanoarrow_array_stream,
  batches = function(frame) nanoarrow::basic_array_stream(list(frame[1, ], frame[-1, ]))
)

for (name in names(producers)) {
  as_arrow <- producers[[name]]

  test_that(paste("an Arrow", name, "is fitted, predicted and refitted"), {
    fits <- list(
      l0bnb(as_arrow(cars[-1]), cars$mpg, k = 3, lambda_2 = 0),
      l0bnb(mpg ~ ., as_arrow(cars), k = 3, lambda_2 = 0),
      cv.l0bnb(as_arrow(cars[-1]), cars$mpg, foldid = rep(1:2, 16), k = 3, lambda_2 = 0)
    )
    new <- cbind(label = "text", rev(cars))
    holed <- transform(new, wt = replace(wt, 2, NA), hp = NA_real_)
    for (fit in fits) {
      expect_equal(coef(fit, nonzero = TRUE)[, 1], coef(peer))
      expect_equal(coef(refit(fit)), coef(peer))
      expect_equal(c(predict(fit, as_arrow(new))), unname(fitted(peer)))
      expect_equal(c(predict(fit, as_arrow(holed))), unname(predict(peer, holed)))
    }
    expect_input_error(predict(fits[[1]], as_arrow(new[names(new) != "wt"])), "no column named \"wt\"")
    unnamed <- l0bnb(unname(as.matrix(cars[-1])), cars$mpg, k = c(0, 3), lambda_2 = 0)
    expect_equal(c(predict(unnamed, as_arrow(holed[names(cars)[-1]]), k = 3)), unname(predict(peer, holed)))
    expect_equal(c(predict(unnamed, as_arrow(cars[-1]), k = 0)), rep(mean(cars$mpg), 32))
  })

  test_that(paste("the faults of an Arrow", name, "are counted from 1"), {
    holed <- transform(cars, wt = replace(wt, 7, NA))
    expect_input_error(l0bnb(as_arrow(holed), cars$mpg), "row 7\\b.*column 6 \\(\"wt\"")
    expect_input_error(l0bnb(as_arrow(cbind(cars, `row 1` = "text")), cars$mpg), "column 12 \\(\"row 1\"")
  })
}

test_that("Arrow arrays serve as one column, as y and as weights", {
  expected <- unname(coef(lm(mpg ~ wt, cars, weights = carb)))
  for (as_arrow in list(arrow::Array$create, arrow::chunked_array, nanoarrow::as_nanoarrow_array)) {
    fit <- l0bnb(as_arrow(cars$wt), as_arrow(cars$mpg), weights = as_arrow(cars$carb), k = 1, lambda_2 = 0)
    expect_equal(coef(fit)[, 1], setNames(expected, c("(Intercept)", "x1")))
    expect_equal(c(predict(fit, as_arrow(c(1, NA)))), c(sum(expected), NA))
  }
})

test_that("every numeric type of Arrow gives its numbers", {
  types <- list(
    arrow::int16(), arrow::uint64(), arrow::int64(), arrow::float32(), arrow::decimal32(6, 1), arrow::decimal64(12, 2),
    arrow::decimal128(20, 3), arrow::decimal256(40, 3)
  )
  expected <- lm(mpg ~ hp + vs, cars)
  for (type in types) {
    table <- arrow::arrow_table(hp = arrow::Array$create(cars$hp)$cast(type), vs = cars$vs == 1)
    fit <- l0bnb(table, cars$mpg, k = 2, lambda_2 = 0)
    expect_equal(coef(fit)[, 1], coef(expected))
    expect_equal(c(predict(fit, table)), unname(fitted(expected)))
  }
})

test_that("lists of one length are several columns", {
  rows <- lapply(1:32, function(i) c(cars$wt[i], cars$qsec[i]))
  pairs <- arrow::Array$create(rows, arrow::fixed_size_list_of(arrow::float64(), 2))
  table <- arrow::arrow_table(v = pairs, am = cars$am)
  fit <- l0bnb(table, cars$mpg, k = 3, lambda_2 = 0)
  expect_equal(fit$models[[1]]$selected, c("v[0]", "v[1]", "am"))
  expect_equal(c(predict(fit, table)), unname(fitted(peer)))
})

test_that("columns that bear the library's made-up names keep them", {
  frame <- setNames(cars[c("hp", "wt")], c("x0", "x1"))
  for (as_arrow in producers[c("table", "stream")]) {
    fit <- l0bnb(as_arrow(frame), cars$mpg, k = 1, include = "x1", lambda_2 = 0)
    expect_equal(coef(fit, nonzero = TRUE)[, 1], coef(lm(cars$mpg ~ x1, frame)))
  }
})

test_that("the index of a table from pandas is no predictor", {
  table <- arrow::arrow_table(wt = cars$wt, `__index_level_0__` = rank(cars$mpg))
  table$metadata$pandas <- "{\"index_columns\": [\"__index_level_0__\"]}"
  expect_equal(rownames(coef(l0bnb(table, cars$mpg, k = 1))), c("(Intercept)", "wt"))
  expect_equal(rownames(coef(l0bnb(cars$mpg ~ ., table, k = 1))), c("(Intercept)", "wt"))
})

test_that("an Arrow table is not copied, and its buffers are given back", {
  skip_unless_linux()
  outcome <- in_new_process(function() {
    set.seed(1)
    chunk <- function() arrow::Array$create(sample(1e5))$cast(arrow::float64())
    columns <- lapply(setNames(nm = paste0("c", 1:100)), function(name) arrow::chunked_array(chunk(), chunk()))
    table <- do.call(arrow::arrow_table, columns)
    y <- as.vector(table$c7) + rnorm(2e5)
    l0bnb(table[1:2], y, k = 1)
    shares <- vapply(list(identity, nanoarrow::as_nanoarrow_array_stream), function(as_arrow) {
      gc()
      writeLines("5", "/proc/self/clear_refs")
      before <- process_status("VmRSS")
      stopifnot(l0bnb(as_arrow(table), y, k = 1, lambda_2 = 1)$models[[1]]$selected == "c7")
      1024 * (process_status("VmHWM") - before) / 1.6e8
    }, 0)
    rm(table, columns)
    for (round in 1:3) gc()
    list(shares = shares, held = arrow::default_memory_pool()$bytes_allocated)
  })
  expect_lt(max(outcome$shares), 0.4)
  expect_lt(outcome$held, 1e7)
})

test_that("saving arrow's ALTREP columns during a search does not change it", {
  data <- gen_synthetic(100, 400, snr = 0.01)
  x <- as.data.frame(round(1024 * data$x))
  search <- function(x, ...) without_clocks(l0bnb(x, data$y, k = 8:15, node_limit = 100, threads = 1, ...))
  as_altrep <- function(column) as.vector(arrow::Array$create(as.integer(column))$cast(arrow::float64()))
  frame <- list2DF(lapply(x, as_altrep))
  overwriting <- NULL
  save_once <- function(state) {
    if (is.null(overwriting)) {
      serialize(frame, NULL)
      gc()
      overwriting <<- lapply(x, function(column) as_altrep(rev(column)))
    }
    FALSE
  }
  expect_identical(search(frame, callback = save_once), search(x))
})

test_that("reading a stream survives gctorture", {
  work <- function() coef(l0bnb(nanoarrow::as_nanoarrow_array_stream(mtcars[-1]), mtcars$mpg, k = 1))
  environment(work) <- globalenv()
  outcome <- in_new_process(function(work) under_gctorture(work), work)
  expect_identical(outcome$value, work())
  expect_true(all(c("stream_new", "stream_import") %in% outcome$tortured))
})

test_that("Arrow classes, counts and offsets give glm's models", {
  data <- transform(claims(), state = factor(binomial, labels = c("well", "ill")))
  peer <- glm(state ~ a + b, binomial, data)
  fit <- l0bnb(
    arrow::as_arrow_table(data[c("a", "b")]), arrow::Array$create(data$state), family = binomial, k = 2, lambda_2 = 0
  )
  expect_same_model(fit, peer)
  peer <- glm(poisson ~ a + b, poisson, data, offset = log(years))
  for (as_arrow in producers[c("table", "stream")]) {
    by_formula <- l0bnb(poisson ~ a + b, as_arrow(data), family = poisson, offset = log(years), k = 2, lambda_2 = 0)
    expect_equal(predict(by_formula, as_arrow(data))[, 1], predict(peer), tolerance = 1e-6)
    offset <- arrow::Array$create(log(data$years))
    fit <- l0bnb(as_arrow(data[c("a", "b")]), data$poisson, family = poisson, offset = offset, k = 2, lambda_2 = 0)
    expect_equal(c(predict(fit, as_arrow(data), newoffset = offset)), unname(predict(peer)), tolerance = 1e-6)
  }
})
