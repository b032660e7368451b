odd <- setNames(mixed_cars()[c("mpg", "wt", "hp", "cyl")], c("y", "a b", "hp", "no. of cyl"))

selected <- function(...) l0bnb(..., lambda_2 = 0)$models[[1]]$selected

test_that("a name works alike in every option, with or without backticks", {
  for (name in c("a b", "`a b`")) {
    named <- function(value) setNames(value, name)
    expect_equal(selected(y ~ . - `no. of cyl`, odd, k = 1, lower = named(0)), "hp")
    expect_equal(selected(-y ~ . - `no. of cyl`, odd, k = 1, upper = named(0)), "hp")
    expect_equal(selected(y ~ . - `no. of cyl`, odd, k = 1, exclude = name), "hp")
    expect_equal(selected(y ~ . - `no. of cyl`, odd, k = 1, exclude = named(TRUE)), "hp")
    expect_equal(selected(y ~ ., odd, k = 1, include = name, warm_start = named(-5)), "`a b`")
  }
  expect_equal(selected(odd[2:3], odd$y, k = 1, lower = c(`a b` = 0)), "hp")
})

test_that("a term's name stands for its columns in bounds too, and a:b is b:a", {
  expect_length(selected(y ~ `no. of cyl`, odd, k = 2, lower = c(`no. of cyl` = 0)), 0)
  expect_equal(selected(y ~ hp * `a b`, odd, k = 1, include = "a b:hp"), "hp:`a b`")
})

test_that("labels decide, in whatever order and container they come", {
  x <- mtcars[c("wt", "hp", "qsec")]
  shuffled <- c(qsec = -Inf, wt = 0, hp = -Inf)
  containers <- list(shuffled, as.list(shuffled), list(wt = 0), data.frame(wt = 0), cbind(shuffled), rbind(shuffled))
  for (lower in containers) expect_equal(selected(x, mtcars$mpg, k = 1, lower = lower), "hp")
  expect_equal(selected(x, mtcars$mpg, k = 1, include = c(qsec = TRUE, wt = FALSE, hp = FALSE)), "qsec")
})

test_that("a name that is unknown, partial or unclear is refused", {
  x <- as.matrix(mtcars[c("wt", "hp")])
  expect_input_error(l0bnb(x, mtcars$mpg, upper = c(w = 0)), "upper: .*no column named \"w\".*\"wt\", \"hp\"")
  expect_input_error(l0bnb(x, mtcars$mpg, lower = c(wt = 0, -1)), "only some")
  expect_input_error(l0bnb(cbind(x, wt = 1:32), mtcars$mpg, exclude = "wt"), "several columns named \"wt\"")
})

test_that("a habit from a peer gets an error that names our argument", {
  ours <- c(
    nvmax = "max_nonzeros", force.in = "include", force.out = "exclude", lambda = "lambda_0", alpha = "lambda_2",
    standardize = "normalize", lower.limits = "lower", dfmax = "max_nonzeros", support.size = "use k",
    maxSuppSize = "max_nonzeros", sample_weight = "use weights", loss = "use family", exposure = "offset"
  )
  for (fitter in list(l0bnb, cv.l0bnb)) {
    for (data in list(list(mpg ~ ., mtcars), list(mtcars[-1], mtcars$mpg))) {
      for (habit in names(ours)) {
        expect_input_error(do.call(fitter, c(data, setNames(1, habit))), paste0(habit, " \\(.*", ours[[habit]]))
      }
    }
  }
  fit <- l0bnb(mpg ~ ., mtcars, k = 1:2)
  expect_input_error(coef(fit, id = 2), "use k")
  expect_input_error(coef(fit, lambda = 0.1), "lambda_0")
  expect_input_error(predict(fit, mtcars, interval = "confidence"), "use refit")
  expect_input_error(plot(fit, scale = "Cp"), "use type")
})
