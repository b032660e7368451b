# Times glm on every subset: glm.R FILE N P. FILE holds y, then X.
# Prints the seconds, the least BIC and its columns, a line each.
arguments <- commandArgs(trailingOnly = TRUE)
given <- as.numeric(arguments[-1])
values <- matrix(readBin(arguments[1], "double", given[1] * (given[2] + 1)), given[1])
y <- values[, 1]
x <- values[, -1]

columns_of <- function(code) which(bitwAnd(code, 2^(seq_len(ncol(x)) - 1)) > 0)
bic_of <- function(code) {
  formula <- if (code == 0) y ~ 1 else y ~ x[, columns_of(code)]
  BIC(glm(formula, family = binomial))
}
seconds <- system.time(scores <- vapply(seq_len(2^ncol(x)) - 1, bic_of, 0))[["elapsed"]]
best <- paste(columns_of(which.min(scores) - 1), collapse = " ")
writeLines(c(format(seconds), format(min(scores), digits = 17), best))
