# A yes-or-no and a count response, with a factor, an exposure and weights of which some are zero.
claims <- function(n = 120) {
  withr::local_seed(3)
  data <- data.frame(
    a = rnorm(n), b = 50 + 10 * rnorm(n), c = runif(n), f = factor(sample(c("p", "q", "r"), n, TRUE)),
    years = runif(n, 0.5, 3), w = rep_len(c(1, 2, 0, 3, 1), n)
  )
  link <- 0.8 * data$a - 0.04 * (data$b - 50) + 0.7 * (data$f == "q") * (1 - data$a) + log(data$years) - 0.8
  cbind(data, binomial = rbinom(n, 1, plogis(link)), poisson = rpois(n, exp(link)))
}

# Each family's response in claims() has the family's name.
glm_families <- c("binomial", "poisson")

# glm's default stops at about eight digits, and takes its working weights from the step before the last.
precisely <- glm.control(epsilon = 1e-13, maxit = 100)

expect_same_model <- function(fit, peer, ...) {
  expect_equal(coef(fit, ...)[names(coef(peer)), 1], coef(peer), tolerance = 1e-6)
  expect_equal(deviance(fit, ...), deviance(peer), tolerance = 1e-8)
}
