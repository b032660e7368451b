# Lints all the repository's R code. Run it from the repository's root, with the package installed.
library(testthat)
options(lintr.linter_file = normalizePath("r/.lintr"))
for (helper in Sys.glob("r/tests/testthat/helper-*.R")) source(helper)

folders <- c("r/R", "r/tests", "r/tools", "tests", "bench")
files <- c(list.files(folders, "[.]R$", recursive = TRUE, full.names = TRUE), "r/src/install.libs.R")
lints <- unlist(lapply(files, lintr::lint), recursive = FALSE)
for (lint in lints) print(lint)
cat(length(lints), "lints in", length(files), "files\n")
quit(status = length(lints) > 0)
