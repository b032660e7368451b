# Solves the problem in the current folder through the R package. test_same_models.py has the format.
library(l0bnb)

read_doubles <- function(name) readBin(name, "double", file.size(name) / 8)
arguments <- commandArgs(trailingOnly = TRUE)
y <- read_doubles("y")
x <- matrix(read_doubles("x"), length(y))

options <- sapply(arguments[-1], read_doubles, simplify = FALSE)
for (name in intersect(c("include", "exclude"), names(options))) options[[name]] <- options[[name]] + 1
names(options)[names(options) == "sample_weight"] <- "weights"

for (model in do.call(l0bnb, c(list(x, y, interactions = arguments[1] == "1"), options))$models) {
  numbers <- unlist(model[c("lambda_0", "objective", "lower_bound", "intercept", "coef")])
  writeLines(paste(c(model$status, sprintf("%.17g", numbers), model$support - 1), collapse = " "))
}
