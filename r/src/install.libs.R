# The solver stays a shared library of its own, because a forked child loads a fresh copy of it.
install_into <- function(target, files) {
  dir.create(target, recursive = TRUE, showWarnings = FALSE)
  # Writing over a library that a running R has loaded would crash that R.
  unlink(file.path(target, basename(files)))
  if (!all(file.copy(files, target))) stop("could not install ", toString(files))
}

libs <- paste0(R_PACKAGE_DIR, "/libs", R_ARCH)
install_into(libs, c(paste0("l0bnb", SHLIB_EXT), Sys.glob("symbols.rds")))
# A DLL cannot name a path, and R looks beside it for those that it needs.
if (.Platform$OS.type == "windows") {
  install_into(libs, "lib/libl0bnb.dll")
} else {
  install_into(file.path(R_PACKAGE_DIR, "lib"), "lib/libl0bnb.so")
}
