# Times an exhaustive search: leaps.R FILE N P LARGEST N_BEST. FILE holds y, then X.
# Prints the seconds, then a line of columns for each set, by size and then best first.
library(leaps)

arguments <- commandArgs(trailingOnly = TRUE)
given <- as.numeric(arguments[-1])
values <- matrix(readBin(arguments[1], "double", given[1] * (given[2] + 1)), given[1])

seconds <- system.time(
  fit <- regsubsets(values[, -1], values[, 1], nvmax = given[3], nbest = given[4], really.big = TRUE)
)[["elapsed"]]
chosen <- summary(fit)$which[, -1]
writeLines(c(format(seconds), apply(chosen, 1, function(row) paste(which(row), collapse = " "))))
