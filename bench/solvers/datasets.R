# Writes a data set of an R package as CSV, the response first: datasets.R NAME PACKAGE RESPONSE.
arguments <- commandArgs(trailingOnly = TRUE)
data(list = arguments[1], package = arguments[2])
table <- get(arguments[1])
y <- table[[arguments[3]]]
x <- model.matrix(reformulate(".", arguments[3]), table)[, -1]
write.csv(cbind(y = if (is.factor(y)) as.integer(y) - 1 else y, x), row.names = FALSE)
