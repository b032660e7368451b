test_that("forked children solve, before and after their parent has", {
  skip_unless_linux()
  outcome <- in_new_process(function() {
    solve_size <- function(k) coef(l0bnb(mtcars[-1], mtcars$mpg, k = k))
    list(
      before = parallel::mclapply(1:4, solve_size, mc.cores = 2),
      parent = lapply(1:4, solve_size),
      after = parallel::mclapply(1:4, solve_size, mc.cores = 2, mc.preschedule = FALSE)
    )
  })
  expect_identical(outcome$before, outcome$parent)
  expect_identical(outcome$after, outcome$parent)
})

test_that("every routine in C survives gctorture", {
  work <- function() {
    frame <- data.frame(wt = mtcars$wt, gear = as.integer(mtcars$gear), row = 1:32)
    fit <- l0bnb(frame, mtcars$mpg, k = 1, include = "wt*gear", interactions = TRUE, callback = function(now) now$done)
    cv <- cv.l0bnb(frame, mtcars$mpg, foldid = rep(1:2, 16), k = 1, lambda_2 = 0)
    list(
      fit$models[[1]]$selected, cv$table, predict(cv, frame), gen_synthetic(3, 2),
      tryCatch(l0bnb(frame, mtcars$mpg, k = -1), l0bnb_input_error = conditionMessage),
      tryCatch(l0bnb(frame, mtcars$mpg, nvmax = 1), l0bnb_input_error = conditionMessage)
    )
  }
  environment(work) <- globalenv()
  outcome <- in_new_process(function(work) under_gctorture(work), work)
  expect_identical(outcome$value, work())
  # test-arrow.R has the routines that need an Arrow stream.
  expect_setequal(c(outcome$tortured, "stream_new", "stream_import"), names(getDLLRegisteredRoutines("l0bnb")$.Call))
})

test_that("a callback watches the search and can stop it", {
  states <- list()
  fit <- endless_search(callback = function(state) {
    states[[length(states) + 1]] <<- state
    state$nodes > 0
  })
  last <- states[[length(states)]]
  expect_equal(as.data.frame(fit)$status, "interrupted")
  expect_equal(last[c("done", "point", "points")], list(done = TRUE, point = 1, points = 1))
  expect_equal(last$objective, as.data.frame(fit)$objective)
})

test_that("long work shows progress when asked, and is silent when piped", {
  shown <- capture_messages(endless_search(progress = TRUE, time_limit = 1.2))
  expect_match(shown[1], "^\r[0-9]+s  model 1/1")
  expect_match(shown[length(shown)], "^\r +\r$")
  expect_silent(l0bnb(mpg ~ ., mtcars, k = 1, progress = TRUE))
  skip_if(interactive() || isatty(stderr()), "the output is not piped")
  expect_silent(endless_search(time_limit = 1.2))
})

test_that("Ctrl-C keeps the model and its bound, again and again, and leaves nothing running", {
  skip_unless_linux()
  child <- in_new_process(start = callr::r_bg, function() {
    announce_once <- function() {
      announced <- FALSE
      function(state) {
        if (!announced && state$nodes > 0) announced <<- is.null(cat("searching\n"))
        FALSE
      }
    }
    fits <- lapply(1:10, function(round) {
      tryCatch(endless_search(callback = announce_once()), l0bnb_interrupt = function(condition) condition$fit)
    })
    try(endless_search(callback = function(state) stop("a fault in the callback")), silent = TRUE)
    idle <- system.time(Sys.sleep(0.3))
    list(fits = fits, kept = interrupted_fit(), busy_seconds = idle[["user.self"]])
  })
  withr::defer(child$kill())
  while (child$is_alive() && child$poll_io(60000)[["output"]] != "timeout") {
    if (length(child$read_output_lines()) > 0) child$interrupt()
  }
  outcome <- child$get_result()
  table <- do.call(rbind, lapply(outcome$fits, as.data.frame))
  expect_equal(table$status, rep("interrupted", 10))
  expect_lte(max(table$lower_bound), min(table$objective))
  expect_identical(outcome$kept, outcome$fits[[10]])
  expect_lt(outcome$busy_seconds, 0.1)
})

test_that("a storm of Ctrl-C at any moment harms nothing", {
  skip_unless_linux()
  calm <- withr::local_tempfile()
  child <- in_new_process(start = callr::r_bg, calm = calm, function(calm) {
    frame <- as.data.frame(gen_synthetic(100, 400, snr = 0.01)$x)
    search <- function(...) l0bnb(frame[-1], frame[[1]], k = 15, lambda_2 = 1e-4, ...)
    expected <- without_clocks(search(node_limit = 3))
    suspendInterrupts({
      cat("ready\n")
      for (round in 1:40) tryCatch(allowInterrupts(search()), interrupt = identity)
      cat("enough\n")
      while (!file.exists(calm)) tryCatch(Sys.sleep(0.01), interrupt = identity)
      tryCatch(allowInterrupts(Sys.sleep(0.01)), interrupt = identity)
    })
    idle <- system.time(Sys.sleep(0.3))
    list(same = identical(without_clocks(search(node_limit = 3)), expected), busy_seconds = idle[["user.self"]])
  })
  withr::defer(child$kill())
  heard <- character()
  while (child$is_alive() && !"enough" %in% heard) {
    child$poll_io(if (length(heard) > 0) 7 else 1000)
    heard <- c(heard, child$read_output_lines())
    if (length(heard) == 1) child$interrupt()
  }
  file.create(calm)
  child$wait(60000)
  expect_true(child$get_result()$same)
  expect_lt(child$get_result()$busy_seconds, 0.1)
})

test_that("Ctrl-C that nobody catches ends a script", {
  skip_unless_linux()
  script <- "library(l0bnb)
    source('helper-problems.R')
    endless_search(callback = function(state) state$nodes > 0 && !tools::pskill(Sys.getpid(), tools::SIGINT))
    cat('carried on')"
  output <- suppressWarnings(system2(
    file.path(R.home("bin"), "Rscript"), c("-e", shQuote(gsub("\n", ";", script))),
    stdout = TRUE, stderr = TRUE, env = "R_TESTS=", timeout = 60
  ))
  expect_equal(attr(output, "status"), 1)
  expect_match(output, "interrupted_fit() returns", fixed = TRUE, all = FALSE)
  expect_no_match(output, "carried on")
})

test_that("memory is flat over many solves and failures", {
  skip_unless_linux()
  growth_kib <- in_new_process(function() {
    frame <- as.data.frame(gen_synthetic(10, 200)$x)
    churn <- function(rounds) {
      for (round in seq_len(rounds)) {
        l0bnb(frame, frame[[1]], k = 0)
        try(l0bnb(frame, frame[[1]], k = -1), silent = TRUE)
      }
      gc()
      process_status("VmRSS")
    }
    settled <- churn(300)
    churn(600) - settled
  })
  # Losing the description of the columns in each call would cost 40 MB.
  expect_lt(growth_kib, 15000)
})

test_that("the limit on open files stays as it was", {
  skip_unless_linux()
  script <- "limit <- function() grep('open files', readLines('/proc/self/limits'), value = TRUE); before <- limit();
    fit <- l0bnb::l0bnb(mpg ~ ., mtcars, k = 1); cat(identical(limit(), before))"
  expect_equal(under_ulimit("-S -n 256", script), "TRUE")
})

test_that("too little address space is an error, and not the end of R", {
  skip_unless_linux()
  script <- "cat(tryCatch(l0bnb::l0bnb(mpg ~ ., mtcars, k = 1)$models[[1]]$selected,
    l0bnb_memory_error = conditionMessage))"
  expect_match(under_ulimit("-v 1000000", script), "ulimit -v")
  expect_match(under_ulimit("-v 2200000", script), "^wt$|ulimit -v")
  expect_equal(under_ulimit("-v 16000000", script), "wt")
})

test_that("Ctrl-C still works after R has recovered from a stack overflow in C", {
  skip_unless_linux()
  deep <- compiled_fixture("deep")
  script <- withr::local_tempfile(lines = c(
    "fit <- l0bnb::l0bnb(mpg ~ ., mtcars, k = 1)", sprintf("dyn.load(%s)", deparse(deep)), ".C('overflow')",
    "heard <- tryCatch({tools::pskill(Sys.getpid(), tools::SIGINT); Sys.sleep(5); FALSE},",
    "  interrupt = function(e) TRUE)",
    "q('no', status = if (heard && l0bnb::l0bnb(mpg ~ ., mtcars, k = 1)$models[[1]]$selected == 'wt') 42 else 1)"
  ))
  status <- system2(
    file.path(R.home("bin"), "R"), "--interactive --no-echo --no-save --no-readline",
    stdin = script, stdout = FALSE, stderr = FALSE, env = "R_TESTS=", timeout = 60
  )
  expect_equal(status, 42)
})

test_that("the package loads its own library, whatever LD_LIBRARY_PATH holds", {
  skip_unless_linux()
  folder <- withr::local_tempdir()
  own <- system.file("lib", "libl0bnb.so", package = "l0bnb")
  file.copy(own, folder)
  withr::local_envvar(LD_LIBRARY_PATH = folder)
  maps <- in_new_process(function() readLines("/proc/self/maps"))
  expect_equal(unique(sub("^[^/]*", "", grep("libl0bnb", maps, value = TRUE))), normalizePath(own))
})
