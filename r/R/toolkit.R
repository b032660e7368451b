# The interface of the L0BnB toolkit.

fit_path <- function(x, y, lambda_2 = 0.01, max_nonzeros = 10, intercept = TRUE, normalize = TRUE,
                     m_multiplier = 1.2, lambda_0_grid = NULL, lambda_0_grid_warm_start = NULL, gap_tol = 1e-2,
                     time_limit = 86400, solver = "l0bnb") {
  check_solver(solver, "solver", "l0bnb")
  check_not_empty(lambda_0_grid = lambda_0_grid)
  design <- as_design(x)
  first_columns <- if (!is.null(lambda_0_grid)) {
    column_selection(lambda_0_grid_warm_start, "lambda_0_grid_warm_start", design)
  }
  options <- list(
    lambda_0 = lambda_0_grid, lambda_2 = lambda_2, max_nonzeros = max_nonzeros, intercept = intercept,
    normalize = normalize, m_multiplier = m_multiplier, grid_warm_start = first_columns, gap_tol = gap_tol,
    time_limit = time_limit
  )
  as_point <- function(model) {
    list(
      B = all_slopes(model, design), B0 = model$intercept, lambda_0 = model$lambda_0, M = model$big_m,
      Time_exceeded = model$status != "optimal"
    )
  }
  run_job("toolkit_path", design, y, options, function(models) lapply(models, as_point))
}

BNBTree <- function(x, y, int_tol = 1e-4, rel_tol = 1e-4) { # nolint: object_name_linter. The toolkit names it.
  design <- as_design(x)
  y <- as_response(y, "y")
  tree <- list2env(list(n = design$shape[1], p = design$shape[2], number_of_nodes = 0), parent = emptyenv())

  tree$solve <- function(l0, l2, m, gap_tol = 1e-2, warm_start = NULL, mu = 0.95, branching = "maxfrac",
                         l1solver = "l1cd", number_of_dfs_levels = 0, verbose = FALSE, time_limit = 3600,
                         cd_max_itr = 1000, kkt_max_itr = 100) {
    check_solver(l1solver, "l1solver", "l1cd")
    # "maxfrac" is what a program gets when it says nothing, so it leaves the choice to the solver.
    check_choice(branching, "branching", c("maxfrac", "strong"))
    check_whole(number_of_dfs_levels, "number_of_dfs_levels", 0)
    options <- list(
      lambda_0 = l0, lambda_2 = l2, big_m = m, intercept = FALSE, normalize = FALSE, gap_tol = gap_tol,
      warm_start = column_values(warm_start, "warm_start", design, 0), time_limit = time_limit,
      branching = if (branching == "strong") branching
    )
    if (number_of_dfs_levels > 0) {
      options <- c(options, order = "breadth_first", depth_first_levels = number_of_dfs_levels)
    }
    finish <- function(models) {
      tree$number_of_nodes <- tree$number_of_nodes + models[[1]]$nodes
      as_solution(models[[1]], design, time_limit)
    }
    run_job("solve", design, y, options, finish, progress = if (isTRUE(verbose)) TRUE)
  }
  tree
}

# The toolkit's users take sol_time < time_limit to mean proved.
as_solution <- function(model, design, time_limit) {
  list(
    cost = model$objective,
    beta = all_slopes(model, design),
    sol_time = max(model$seconds, if (model$status != "optimal") time_limit),
    lower_bound = stats::setNames(rep(model$lower_bound, model$depth + 1), 0:model$depth),
    gap = model$gap
  )
}

all_slopes <- function(model, design) {
  stats::setNames(replace(numeric(design$shape[2]), model$support, model$coef), design$columns$names)
}

check_solver <- function(solver, name, built_in) {
  if (!identical(solver, built_in)) {
    stop_input("%s must be %s: this package calls neither Gurobi nor MOSEK", name, quoted(built_in))
  }
}

gen_synthetic <- function(n, p, supp_size = 10, rho = 0, snr = 10, seed = 1) {
  check_whole(n, "n", 2)
  check_whole(p, "p", 1)
  check_whole(supp_size, "supp_size", 0)
  check_whole(seed, "seed", 0, 2^32 - 1)
  if (!is_number(rho) || rho < 0 || rho >= 1) stop_input("rho must be at least 0 and below 1")
  if (!is_number(snr) || snr <= 0) stop_input("snr must be positive")

  draws <- .Call(C_numpy_normals, as.double(seed), as.integer(c(n, p, n, 1, n, 1)))
  x <- if (rho == 0) draws[[1]] else draws[[1]] + sqrt(rho / (1 - rho)) * c(draws[[2]])
  support <- unique(floor((seq_len(supp_size) - 1) * (p / supp_size)) + 1)
  signal <- rowSums(x[, support, drop = FALSE])
  list(x = x, y = signal + sqrt(stats::var(signal) / snr) * c(draws[[3]]), b = replace(numeric(p), support, 1))
}
