library(testthat)
library(l0bnb)

test_check("l0bnb")
