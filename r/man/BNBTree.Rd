\name{BNBTree}
\alias{BNBTree}
\title{The L0BnB Toolkit's Tree}
\description{Solves single problems on \code{x} and \code{y} as they are, neither centred nor
scaled, with the interface of the L0BnB toolkit for Python.}
\usage{BNBTree(x, y, int_tol = 1e-4, rel_tol = 1e-4)}
\arguments{
\item{x, y}{as in \code{\link{l0bnb}}.}
\item{int_tol, rel_tol}{these tune the toolkit's inner solver, and have no effect here.}
}
\details{
\preformatted{tree$solve(l0, l2, m, gap_tol = 1e-2, warm_start = NULL, mu = 0.95,
           branching = "maxfrac", l1solver = "l1cd", number_of_dfs_levels = 0,
           verbose = FALSE, time_limit = 3600, cd_max_itr = 1000, kkt_max_itr = 100)}
solves the problem of \code{\link{l0bnb}} with \code{l0}, \code{l2} and \code{m} for
\code{lambda_0}, \code{lambda_2} and \code{big_m}. \code{branching} is \code{"maxfrac"}, which
leaves the choice to the solver, or \code{"strong"}. \code{verbose} shows progress. \code{mu},
\code{cd_max_itr} and \code{kkt_max_itr} have no effect.

It returns a list of \code{cost}, \code{beta}, \code{sol_time} (at least \code{time_limit} if the
model is not proved), \code{lower_bound} (the proved bound, named by each depth of the tree) and
\code{gap}.
}
\value{An environment with the function \code{solve}, the dimensions \code{n} and \code{p}, and
\code{number_of_nodes}, the count over all solves so far.}
\examples{
data <- gen_synthetic(100, 50, supp_size = 3)
tree <- BNBTree(data$x, data$y)
solution <- tree$solve(l0 = 10, l2 = 0.1, m = 2)
which(solution$beta != 0)
tree$number_of_nodes
}
\keyword{regression}
