\name{fit_path}
\alias{fit_path}
\title{The L0BnB Toolkit's Path}
\description{Solves along the grid of the L0BnB toolkit for Python, with its arguments and its
results. New code is better served by \code{\link{l0bnb}}, whose proof needs no bound on the
coefficients.}
\usage{
fit_path(x, y, lambda_2 = 0.01, max_nonzeros = 10, intercept = TRUE, normalize = TRUE,
         m_multiplier = 1.2, lambda_0_grid = NULL, lambda_0_grid_warm_start = NULL,
         gap_tol = 1e-2, time_limit = 86400, solver = "l0bnb")
}
\arguments{
\item{x, y, lambda_2, intercept, normalize, gap_tol, time_limit}{as in \code{\link{l0bnb}}.}
\item{max_nonzeros}{the path ends after the first model with at least this many nonzeros.}
\item{m_multiplier}{each point bounds the standardised coefficients by this times the largest of
  the point before.}
\item{lambda_0_grid}{the values of \code{lambda_0}. By default the solver picks them, and a model
  may repeat.}
\item{lambda_0_grid_warm_start}{with \code{lambda_0_grid}, the columns (from 1, or by name) whose
  ridge fit sets the first bound.}
\item{solver}{only \code{"l0bnb"}.}
}
\value{A list for each point: the coefficients \code{B}, the intercept \code{B0}, \code{lambda_0},
the bound \code{M}, and \code{Time_exceeded}, which tells whether the search stopped short of its
proof.}
\examples{
data <- gen_synthetic(100, 50, supp_size = 3)
path <- fit_path(data$x, data$y, max_nonzeros = 3)
lapply(path, function(point) which(point$B != 0))
}
\keyword{regression}
