# The solver stays a shared library of its own, because a forked child loads a fresh copy of it.
install_into <- function(folder, files) {
  target <- file.path(R_PACKAGE_DIR, folder)
  dir.create(target, recursive = TRUE, showWarnings = FALSE)
  # Writing over a library that a running R has loaded would crash that R.
  unlink(file.path(target, basename(files)))
  if (!all(file.copy(files, target))) stop("could not install ", toString(files))
}

install_into(paste0("libs", R_ARCH), c(paste0("l0bnb", SHLIB_EXT), Sys.glob("symbols.rds")))
install_into("lib", "lib/libl0bnb.so")
