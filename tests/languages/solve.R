# Solves the problem in the current folder through the R package. test_same_models.py has the format.
library(l0bnb)

read_doubles <- function(name) readBin(name, "double", file.size(name) / 8)
arguments <- commandArgs(trailingOnly = TRUE)
y <- read_doubles("y")
x <- matrix(read_doubles("x"), length(y))

options <- list()
for (parts in strsplit(arguments[-1], "=")) {
  options[[parts[1]]] <- if (length(parts) > 1) parts[2] else read_doubles(parts)
}
options$hierarchy <- isTRUE(options$hierarchy == 1)
for (name in intersect(c("include", "exclude"), names(options))) options[[name]] <- options[[name]] + 1
names(options)[names(options) == "sample_weight"] <- "weights"

fields <- c(
  "lambda_0", "deviance", "objective", "lower_bound", "distance", "akaike_weight", "intercept", "coef", "rank"
)
for (model in do.call(l0bnb, c(list(x, y, interactions = arguments[1] == "1"), options))$models) {
  numbers <- unlist(model[fields])
  words <- c(model$status, sprintf("%.17g", numbers), model$support - 1, model$selected_groups)
  writeLines(paste(words, collapse = " "))
}
