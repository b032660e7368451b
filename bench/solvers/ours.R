# Times solves: ours.R FILE N P LAMBDA_0 LAMBDA_2 BIG_M GAP LIMIT CALLS. FILE holds y, then X.
# As in ours.py, each call has a forked child of its own, and only that loads the library.
arguments <- commandArgs(trailingOnly = TRUE)
given <- as.numeric(arguments[-1])
input <- file(arguments[1], "rb")
y <- readBin(input, "double", given[1])
x <- readBin(input, "double", given[1] * given[2])
dim(x) <- given[1:2]
close(input)

timed_solve <- function() {
  loadNamespace("l0bnb")
  seconds <- system.time(
    fit <- l0bnb::l0bnb(
      x, y,
      lambda_0 = given[3], lambda_2 = given[4], big_m = given[5], gap_tol = given[6],
      time_limit = given[7], intercept = FALSE, normalize = FALSE
    )
  )[["elapsed"]]
  point <- as.data.frame(fit)
  figures <- sprintf("%.17g", c(seconds, point$objective, point$lower_bound, point$nodes))
  c(figures, as.character(point$status))
}

for (call in seq_len(given[8])) {
  cat(parallel::mccollect(parallel::mcparallel(timed_solve()))[[1]], "\n")
}
