# Times one solve: ours.R FILE N P LAMBDA_0 LAMBDA_2 BIG_M GAP LIMIT. FILE holds y, then X.
library(l0bnb)

arguments <- commandArgs(trailingOnly = TRUE)
given <- as.numeric(arguments[-1])
input <- file(arguments[1], "rb")
y <- readBin(input, "double", given[1])
x <- readBin(input, "double", given[1] * given[2])
dim(x) <- given[1:2]
close(input)

seconds <- system.time(
  fit <- l0bnb(
    x, y,
    lambda_0 = given[3], lambda_2 = given[4], big_m = given[5], gap_tol = given[6],
    time_limit = given[7], intercept = FALSE, normalize = FALSE
  )
)[["elapsed"]]
point <- as.data.frame(fit)
figures <- sprintf("%.17g", c(seconds, point$objective, point$lower_bound, point$nodes))
cat(figures, as.character(point$status), "\n")
