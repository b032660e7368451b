# Saves fits of the installed package, with what it says of them, as a fixture for later releases.
# Usage: Rscript r/tools/store-fits.R r/tests/testthat/fixtures/NAME.rds
library(l0bnb)

file <- commandArgs(trailingOnly = TRUE)
stopifnot(length(file) == 1, !file.exists(file))

fits <- list(
  untidy = l0bnb(
    log(Ozone) ~ poly(Wind, 2) + Solar.R + factor(Month) + offset(Temp / 50), airquality,
    subset = Day > 2, weights = Day %% 3, na.action = na.exclude, k = 1:7, lambda_2 = 0
  ),
  no_intercept = l0bnb(Sepal.Length ~ 0 + Species + Petal.Length, iris, k = 1:4, lambda_2 = 0),
  path = l0bnb(as.matrix(swiss[-1]), swiss$Fertility),
  unnamed = l0bnb(unname(as.matrix(swiss[-1])), swiss$Fertility, k = 0:2, lambda_2 = c(0, 0.1), lower = -0.5),
  products = l0bnb(mtcars[-1], mtcars$mpg, k = 1:2, interactions = TRUE),
  cv = cv.l0bnb(Fertility ~ ., swiss, foldid = rep_len(1:3, 47)),
  ranked = l0bnb(
    Sepal.Length ~ Species * Petal.Length + Sepal.Width, iris,
    criterion = "bic", n_best = 3, whole_terms = TRUE, hierarchy = TRUE, penalty_factor = c(Species = 2)
  ),
  classes = l0bnb(factor(am, labels = c("auto", "manual")) ~ wt + hp, mtcars, family = binomial, k = 1:2, lambda_2 = 0),
  counts = l0bnb(carb ~ hp + wt, mtcars, family = poisson, offset = log(cyl), k = 1:2, lambda_2 = 0),
  by_auc = cv.l0bnb(
    mtcars[c("wt", "hp")], mtcars$vs, foldid = rep_len(1:3, 32), family = binomial, type.measure = "auc"
  )
)
new_rows <- list(
  airquality[1:6, ], iris[c(1, 51, 101), ], swiss[1:3, -1], swiss[1:3, -1], mtcars[1:3, ], swiss[1:3, ], iris[1:3, ],
  mtcars[1:3, ], mtcars[1:3, ], mtcars[1:3, ]
)

saveRDS(file = file, compress = "xz", list(
  fits = fits, new_rows = new_rows, coef = lapply(fits, coef), predictions = Map(predict, fits, new_rows),
  tables = lapply(fits, as.data.frame), summaries = lapply(fits, summary),
  tree = BNBTree(as.matrix(mtcars[c("wt", "hp")]), mtcars$mpg)
))
