small_problem <- function(seed = 1, n = 40, p = 7) {
  withr::local_seed(seed)
  x <- matrix(rnorm(n * p), n) + rnorm(n)
  x <- sweep(x, 2, 10^runif(p, -1, 1), `*`) + 3
  colnames(x) <- letters[seq_len(p)]
  list(x = x, y = drop(scale(x[, 1:3]) %*% c(2, -1.5, 1)) + rnorm(n) + 5)
}

# Noise has no sparse model that stands out, so no search of it ends by itself.
endless_search <- function(...) {
  data <- gen_synthetic(100, 400, snr = 0.01, rho = 0.5)
  l0bnb(data$x, data$y, k = 15, lambda_2 = 1e-4, ...)
}

# The best model by trying every support, in the user's units.
enumerate <- function(x, y, lambda_0 = 0, lambda_2 = 0.01, k = ncol(x), weights = rep(1, nrow(x)),
                      intercept = TRUE, normalize = TRUE, include = NULL, exclude = NULL) {
  data <- cbind(x, y)
  centres <- intercept * colSums(weights * data) / sum(weights)
  data <- sqrt(weights) * sweep(data, 2, centres)
  scales <- if (normalize) sqrt(colSums(data^2)) else rep(1, ncol(data))
  data <- sweep(data, 2, scales, `/`)
  last <- ncol(data)

  best <- list(objective = Inf)
  for (code in seq_len(2^ncol(x)) - 1) {
    support <- which(bitwAnd(code, 2^(seq_len(ncol(x)) - 1)) > 0)
    if (length(support) > k || !all(include %in% support) || any(exclude %in% support)) next
    ridge <- lm.fit(
      rbind(data[, support, drop = FALSE], diag(sqrt(2 * lambda_2), length(support))),
      c(data[, last], numeric(length(support)))
    )
    objective <- sum(ridge$residuals^2) / 2 + lambda_0 * (length(support) - length(include))
    if (objective < best$objective) {
      slopes <- replace(numeric(ncol(x)), support, ridge$coefficients * scales[last] / scales[support])
      best <- list(objective = objective, coef = unname(c(centres[last] - sum(centres[-last] * slopes), slopes)))
    }
  }
  best
}

without_clocks <- function(fit) {
  lapply(fit$models, function(model) model[!names(model) %in% c("seconds", "history")])
}

expect_input_error <- function(object, regexp) {
  expect_error(object, regexp, class = "l0bnb_input_error")
}

expect_edge <- function(object, regexp) {
  expect_warning(object, regexp, class = "l0bnb_edge_warning")
}

# For tests of something else, whose grids are too short to hold the best size.
ignoring_edges <- function(work) {
  suppressWarnings(work, classes = "l0bnb_edge_warning")
}

mixed_cars <- function() {
  cars <- mtcars
  cars$cyl <- factor(cars$cyl)
  cars$gear <- ordered(cars$gear)
  cars$am <- ifelse(cars$am == 1, "manual", "auto")
  cars$vs <- cars$vs == 1
  cars
}

real_data <- function(name) {
  path <- file.path(Sys.getenv("DATA"), name)
  skip_if_not(file.exists(path), paste(name, "is not in the folder that DATA names"))
  path
}
