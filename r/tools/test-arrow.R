# Runs the tests of Arrow objects on the installed package. Run it from the repository's root.
# A missing package stops it here, where the tests would only skip.
for (package in c("arrow", "nanoarrow", "callr")) loadNamespace(package)

testthat::test_dir(
  "r/tests/testthat", filter = "arrow", package = "l0bnb", load_package = "installed", reporter = "summary"
)
