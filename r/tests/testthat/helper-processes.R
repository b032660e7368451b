# For tests that read /proc, fork or send signals.
skip_unless_linux <- function() skip_on_os(c("mac", "windows"))

# Runs `work` in a new R process that has this package and these helpers.
in_new_process <- function(work, ..., start = callr::r) {
  skip_if_not_installed("callr")
  environment(work) <- globalenv()
  start(function(helpers, work, ...) {
    library(l0bnb)
    for (helper in helpers) source(helper)
    work(...)
  }, list(normalizePath(test_path(c("helper-problems.R", "helper-processes.R"))), work, ...))
}

process_status <- function(field) {
  as.numeric(gsub("\\D", "", grep(paste0("^", field, ":"), readLines("/proc/self/status"), value = TRUE)))
}

# Runs `work` with a garbage collection at every allocation of the first call of each C routine. It spoils the
# package for its process.
under_gctorture <- function(work) {
  compiler::enableJIT(0)
  package <- asNamespace("l0bnb")
  tortured <- character()
  torture <- function(routine, ...) {
    list(...)
    if (!routine$name %in% tortured) {
      tortured <<- c(tortured, routine$name)
      on.exit(gctorture(FALSE))
      gctorture(TRUE)
    }
    .Call(routine, ...)
  }
  for (name in lsf.str(package)) {
    caller <- package[[name]]
    body(caller) <- do.call(substitute, list(body(caller), list(.Call = torture)))
    unlockBinding(name, package)
    assign(name, caller, envir = package)
  }
  environment(work) <- package
  list(value = work(), tortured = tortured)
}

# What an R script prints under a resource limit. A threaded BLAS would take much of the address space for itself.
under_ulimit <- function(limit, script) {
  rscript <- file.path(R.home("bin"), "Rscript")
  command <- paste("ulimit", limit, "&& exec", shQuote(rscript), "-e", shQuote(gsub("\n", "", script)))
  system2("sh", c("-c", shQuote(command)), stdout = TRUE, env = c("R_TESTS=", "OPENBLAS_NUM_THREADS=1"), timeout = 60)
}

# Builds fixtures/NAME.c, and gives the path of its library.
compiled_fixture <- function(name) {
  folder <- tempfile()
  dir.create(folder)
  file.copy(test_path("fixtures", paste0(name, ".c")), folder)
  arguments <- c("CMD SHLIB", paste0(name, ".c"))
  withr::with_dir(folder, system2(file.path(R.home("bin"), "R"), arguments, stdout = FALSE, env = "R_TESTS="))
  file.path(folder, paste0(name, .Platform$dynlib.ext))
}
