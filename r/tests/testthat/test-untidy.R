with_cell <- function(column, cell) {
  cars <- mtcars
  cars[[column]][5] <- cell
  cars
}

test_that("numbers read as text are shown by column and cell, wherever they stand", {
  for (cell in c("n/a", "?", "3,44", "<0.1", "3.44 t")) {
    cars <- with_cell("wt", cell)
    cause <- sprintf("wt.*row 5 holds \"\\Q%s\\E\"", cell)
    expect_cause <- function(condition) expect_match(conditionMessage(condition), cause, perl = TRUE)
    expect_cause(expect_warning(l0bnb(mpg ~ ., cars, k = 1), class = "l0bnb_text_warning"))
    expect_cause(expect_warning(l0bnb(mpg ~ wt, transform(cars, wt = factor(wt)), k = 1)))
    expect_cause(expect_input_error(l0bnb(mpg ~ log(wt), cars), "non-numeric"))
    expect_cause(expect_input_error(l0bnb(wt ~ mpg, cars), "response"))
    expect_cause(expect_input_error(l0bnb(cars[-1], cars$mpg), "column 5"))
    expect_cause(expect_input_error(l0bnb(as.matrix(cars[-1]), cars$mpg), "column 5"))
    expect_cause(expect_input_error(predict(l0bnb(mpg ~ wt, mtcars, k = 1), cars), "na.strings"))
    expect_cause(expect_input_error(predict(l0bnb(mtcars["wt"], mtcars$mpg, k = 1), cars), "newx"))
  }
})

test_that("classes draw no warning, nor does text that the formula leaves out", {
  expect_silent(l0bnb(mpg ~ ., mixed_cars(), k = 1))
  expect_silent(l0bnb(mpg ~ ., transform(mtcars, cyl = as.character(cyl)), k = 1))
  expect_silent(l0bnb(mpg ~ . - wt, with_cell("wt", "?"), k = 1))
  expect_silent(l0bnb(mpg ~ factor(wt), with_cell("wt", "?"), k = 1))
})

test_that("row labels that a dot takes in are pointed out", {
  file <- withr::local_tempfile()
  for (frame in list(mtcars, `row.names<-`(mtcars, NULL))) {
    write.csv(frame, file)
    expect_warning(l0bnb(mpg ~ ., read.csv(file), k = 1), "\"X\".*row.names", class = "l0bnb_labels_warning")
    expect_silent(l0bnb(mpg ~ ., read.csv(file, row.names = 1), k = 1))
    expect_silent(l0bnb(mpg ~ . - X, read.csv(file), k = 1))
    expect_silent(l0bnb(mpg ~ wt + X, read.csv(file), k = 1))
  }
})

test_that("a column that is all missing or all alike is named", {
  expect_input_error(l0bnb(mpg ~ ., cbind(mtcars, blank = NA)), "all values of \"blank\" are missing")
  expect_input_error(l0bnb(cbind(mtcars[-1], blank = NA), mtcars$mpg), "\"blank\"")
  expect_input_error(l0bnb(mpg ~ ., cbind(mtcars, odd = c(NA, 1), even = c(1, NA))), "16 in odd, 16 in even")
  expect_input_error(l0bnb(mpg ~ ., cbind(mtcars, make = "car")), "\"make\" has the one value \"car\"")
})

test_that("every printed fit counts the dropped rows", {
  fit <- l0bnb(Ozone ~ ., airquality, k = 1)
  cv <- cv.l0bnb(Ozone ~ ., airquality, foldid = airquality$Month, k = 2)
  for (shown in list(fit, summary(fit), cv, summary(cv))) {
    expect_output(print(shown), "111 rows \\(42 observations deleted.*37 in Ozone, 7 in Solar.R")
  }
})

test_that("a response that is not one number for each row is refused for what it is", {
  cars <- mixed_cars()
  cars$survival <- structure(cbind(time = cars$qsec, status = 1), class = "Surv")
  # The survival package has such a method, which makes a class look as if it held numbers of its own.
  assign("is.na.Surv", function(x) rowSums(is.na(unclass(x))) > 0, globalenv())
  withr::defer(rm("is.na.Surv", envir = globalenv()))
  cars$counts <- cbind(cars$carb, 8 - cars$carb)
  cars$day <- as.Date("2020-01-01") + cars$hp
  kinds <- c(
    am = "2 classes.*logistic.*family = \"binomial\"", cyl = "factor with 3 classes", survival = "Cox",
    counts = "one response at a time", day = "a date or a time"
  )
  for (response in names(kinds)) {
    expect_input_error(l0bnb(reformulate("wt", response), cars), kinds[[response]])
    expect_input_error(l0bnb(cars["wt"], cars[[response]]), kinds[[response]])
    expect_input_error(cv.l0bnb(cars["wt"], cars[[response]]), kinds[[response]])
  }
  expect_equal(coef(l0bnb(vs ~ wt, cars, k = 1, lambda_2 = 0))[, 1], coef(lm(vs ~ wt, mtcars)))
})

test_that("a bad value is traced to its row of the data, whatever rows were dropped before it", {
  airquality$Wind[20] <- Inf
  expect_input_error(l0bnb(Ozone ~ ., airquality), "row 16\\b.*\"Wind\".*named \"20\"")
  expect_input_error(cv.l0bnb(Wind ~ ., airquality), "named \"20\"")
  expect_input_error(l0bnb(Temp ~ Wind, airquality), "row 20\\b.*\"Wind\"\\)$")
})

test_that("a formula in the place of y gets advice, and a named one may be text", {
  expect_input_error(l0bnb(mixed_cars(), mpg ~ wt), "formula = mpg ~ wt")
  expect_equal(coef(l0bnb(formula = "mpg ~ wt", data = mtcars, k = 1, lambda_2 = 0))[, 1], coef(lm(mpg ~ wt, mtcars)))
})

test_that("numbers with separators or units get advice that does not make them missing", {
  cars <- transform(mtcars, wt = format(round(400 * wt), big.mark = ",", trim = TRUE))
  advice <- "gsub(\"[,$%]\", \"\", x)"
  expect_warning(l0bnb(mpg ~ ., cars, k = 1), advice, fixed = TRUE)
  expect_error(l0bnb(wt ~ mpg, cars), advice, fixed = TRUE)
  expect_error(l0bnb(mpg ~ log(wt), cars), advice, fixed = TRUE)
  expect_error(l0bnb(cars[-1], cars$mpg), advice, fixed = TRUE)
  expect_error(l0bnb(wt ~ mpg, with_cell("wt", "n/a")), "convert with as.numeric$")
})

test_that("dates that are still text are pointed out, unless they are few or a factor", {
  days <- as.Date("2020-01-01") + mtcars$hp
  for (form in c("%Y-%m-%d", "%d/%m/%Y", "%Y-%m-%d 12:00")) {
    cars <- cbind(mtcars, day = format(days, form))
    expect_warning(l0bnb(mpg ~ ., cars, k = 1), "\"day\".*as.Date", class = "l0bnb_text_warning")
    expect_silent(l0bnb(mpg ~ . - day, cars, k = 1))
    expect_silent(l0bnb(mpg ~ factor(day), cars, k = 1))
  }
  expect_silent(l0bnb(mpg ~ ., cbind(mtcars, day = days), k = 1))
  expect_silent(l0bnb(mpg ~ ., cbind(mtcars, day = format(days[1:4])), k = 1))
})

test_that("a text column that is all alike can be taken away in the formula", {
  cars <- cbind(make = "car", mixed_cars())
  fit <- l0bnb(mpg ~ . - make, cars, k = 3)
  without <- l0bnb(mpg ~ ., mixed_cars(), k = 3)
  expect_equal(coef(fit), coef(without))
  expect_equal(predict(fit, mixed_cars()), predict(without, mixed_cars()))
  expect_equal(coef(refit(fit)), coef(refit(without)))
})

test_that("a variable that the data lacks is named, with the name that read.csv gave it", {
  cars <- data.frame(mpg = mtcars$mpg, `kerb weight` = mtcars$wt, time = mtcars$qsec, check.names = FALSE)
  fit <- l0bnb(mpg ~ ., cars, k = 2)
  expect_input_error(predict(fit, data.frame(cars)), "no column named \"kerb weight\".*\"kerb.weight\".*check.names")
  expect_input_error(l0bnb(`kerb weight` ~ ., data.frame(cars)), "\"kerb.weight\".*check.names")
  expect_input_error(predict(fit, cars[1:2]), "no column named \"time\"")
  expect_input_error(l0bnb(mgp ~ ., cars), "no column named \"mgp\". Its columns are \"mpg\"")
})

test_that("the name of a column in the place of y gets advice", {
  expect_input_error(l0bnb(mtcars, "mpg"), "y is the text \"mpg\". Give the column itself")
})
