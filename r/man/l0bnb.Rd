\name{l0bnb}
\alias{l0bnb}
\alias{l0bnb-package}
\alias{l0bnb.default}
\alias{l0bnb.formula}
\title{Best-Subset Regression with a Proof}
\description{
Finds the coefficients that minimise
\deqn{\frac{1}{2}\|y - X\beta\|^2 + \lambda_0\|\beta\|_0 + \lambda_2\|\beta\|^2}{
  1/2 |y - X b|^2 + lambda_0 |b|_0 + lambda_2 |b|^2}
with at most \code{k} of them nonzero, for each point of a grid. Each model comes with a lower
bound that no model can beat.
}
\usage{
l0bnb(x, ...)

\method{l0bnb}{default}(x, y, lambda_0 = NULL, lambda_2 = 0.01, k = NULL, max_nonzeros = 10, ...,
      big_m = Inf, intercept = TRUE, normalize = TRUE, interactions = FALSE,
      include = NULL, exclude = NULL, lower = NULL, upper = NULL, weights = NULL,
      warm_start = NULL, gap_tol = NULL, time_limit = NULL, node_limit = NULL,
      memory_limit = NULL, threads = NULL, branching = NULL, order = NULL,
      depth_first_levels = NULL, progress = NULL, callback = NULL,
      keep_data = TRUE)

\method{l0bnb}{formula}(formula, data, ..., subset, weights, na.action, contrasts = NULL,
      intercept = NULL, interactions = FALSE)
}
\arguments{
\item{x}{a numeric or logical matrix, a \code{dgCMatrix}, a data frame of numeric and logical
  columns, or a table, array or stream of the \pkg{arrow} or \pkg{nanoarrow} package. None of these
  is copied. Other matrices of the \pkg{Matrix} package are converted, as are \code{integer64} columns
  and those that another package supplies on demand (ALTREP).}
\item{y}{the response: a numeric or logical vector, or a single column. Classes, survival times and
  several responses are refused.}
\item{lambda_0}{the price of one nonzero coefficient, or several such prices.}
\item{lambda_2}{the ridge penalty, or several. With 0 the fit is plain least squares, and the subsets
  are those of \pkg{leaps}. Where columns are correlated, even the default can change them.}
\item{k}{the most nonzero coefficients, or several such limits.}
\item{max_nonzeros}{given neither \code{lambda_0} nor \code{k}, the solver picks values of
  \code{lambda_0} and returns each distinct model once, up to this size.}
\item{\dots}{for the formula method, any argument of the default method.}
\item{big_m}{a bound on the size of each standardised coefficient.}
\item{intercept}{whether to fit an intercept. A formula decides this itself unless told:
  \code{y ~ 0 + f} with \code{intercept = TRUE} makes every level of \code{f} a candidate.}
\item{normalize}{whether to scale \code{y} and each column to unit norm.}
\item{interactions}{whether all squares and pairwise products of the columns are candidates too.
  They are never stored. They follow the columns in the order \code{a*a}, \code{a*b}, \code{b*b},
  and have those names.}
\item{include, exclude}{columns that every model must have, or that none may have: positions, names
  or a logical mask. With a formula, a term's name stands for all its columns. Included columns
  pay no \code{lambda_0} and count toward \code{k}.}
\item{lower, upper}{bounds on the coefficients, which must allow zero: one for all columns, one for
  each, or named values for some. Names are read as in \code{include}.}
\item{weights}{a weight for each row. A whole number gives the coefficients of that many copies
  of the row. As in \code{\link{lm}}, the number of observations is that of the rows with a weight
  above zero, so the scale of the weights changes no criterion's choice.}
\item{warm_start}{a model to start from: one coefficient for each column, or named values such as
  \code{coef(fit, k = 3)}.}
\item{gap_tol}{the search ends once (objective - lower bound) / objective is at most this. The
  default is \code{1e-4}.}
\item{time_limit, node_limit}{the most seconds and nodes for each point of the grid. A node is one
  step of the search: a family of models, with some columns fixed in and some out, that gets one
  bound. See \sQuote{Long searches}.}
\item{memory_limit}{the most bytes that the solver may hold beside the data.}
\item{threads}{by default every core. Without a time limit, the answer does not depend on it.}
\item{branching, order, depth_first_levels}{\code{"curvature"} (the default),
  \code{"most_fractional"} or \code{"strong"}; \code{"best_first"} (the default) or
  \code{"breadth_first"}; and the levels that breadth-first search takes depth-first. They change
  the speed, never the proof.}
\item{progress}{whether work that lasts over a second shows a line of progress. By default it does
  in an interactive session or a terminal.}
\item{callback}{a function, called about twenty times a second and at the end with a list of
  \code{done}, \code{point}, \code{points}, \code{nodes}, \code{seconds}, \code{objective},
  \code{lower_bound}, \code{gap} and \code{seconds_left}, which is \code{NaN} until there is an estimate.
  If it returns \code{TRUE}, the search stops and the fit so far is returned.}
\item{keep_data}{whether the fit keeps \code{y}, the weights and the columns that its models use, for
  \code{\link{refit}}, \code{\link{fitted.l0bnb}} and the plot in standard units. Set it to
  \code{FALSE} to save memory, or before you share a fit of private data.}
\item{formula, data, subset, na.action, contrasts}{as in \code{\link{lm}}, offsets included. Each
  column of the model matrix is a candidate of its own, as in the \pkg{leaps} package. \code{data}
  may also be an Arrow table.}
}
\details{
There is one model for each combination of \code{lambda_2}, \code{k} and \code{lambda_0}, in the
order given, with \code{lambda_2} varying slowest.

The penalties, \code{big_m}, the objective and its bound belong to the centred and scaled problem,
where the empty model's objective is 1/2. Coefficients, \code{lower}, \code{upper} and
\code{warm_start} are in the units of the data.

No random numbers are drawn.
}
\section{Long searches}{
Reaching a limit is no error: the fit then holds the best model found and a valid bound, and its
status names the limit. Ctrl-C keeps the work so far: see \code{\link{interrupted_fit}}.

With no limit set, a search whose proof is out of reach ends by itself, with the status
\code{"node_limit"}. The call then gives one warning, which carries the model's \code{note} on what
would help. Any limit that you set turns this off, so \code{time_limit = Inf} searches for as long
as it takes. The progress line shows an estimate of the time left for the current model, once there
is one.
}
\section{Errors and warnings}{
Errors have the class \code{l0bnb_error} and one of \code{l0bnb_input_error},
\code{l0bnb_memory_error} and \code{l0bnb_internal_error}. Rows and columns count from 1. Most errors in
evaluating a formula are those of \code{\link{model.frame}}. An argument of \pkg{leaps} or
\pkg{glmnet}, such as \code{nvmax}, gets an error that names ours.

Warnings have the class \code{l0bnb_warning} and one of these:
\describe{
\item{\code{l0bnb_unproved_warning}}{a search gave up.}
\item{\code{l0bnb_edge_warning}}{a criterion or cross-validation chose a model at the edge of those
  that were tried. The message names the argument to change.}
\item{\code{l0bnb_text_warning}}{a variable of the formula looks like numbers or dates, but is
  text. For numbers, the message shows the cell.}
\item{\code{l0bnb_labels_warning}}{the dot of a formula took in a column of row labels.}
\item{\code{l0bnb_bounds_warning}}{a refit broke \code{lower} or \code{upper}.}
}
}
\value{
An object of class \code{"l0bnb"}, which \code{\link{saveRDS}} can keep and later releases
open. Its element \code{models} has a list for each model, with the columns of
\code{\link{as.data.frame.l0bnb}} from \code{k} on, and
\item{support, selected, coef}{the positions, names and values of the nonzero coefficients.}
\item{intercept}{the intercept, or 0.}
\item{note}{advice where a proof is out of reach, else \code{""}.}
\item{history}{a matrix of \code{seconds}, \code{nodes}, \code{objective} and \code{lower_bound}
  at moments of the search.}
}
\references{
Hazimeh, H., Mazumder, R. and Saab, A. Sparse Regression at Scale: Branch-and-Bound rooted in
First-Order Optimization.
}
\seealso{\code{\link{coef.l0bnb}}, \code{\link{summary.l0bnb}}, \code{\link{plot.l0bnb}},
  \code{\link{refit}}, \code{\link{fitted.l0bnb}}, \code{\link{cv.l0bnb}}}
\examples{
fit <- l0bnb(mpg ~ ., data = mtcars, k = 1:5)
fit
coef(fit, k = 3, nonzero = TRUE)

# Always with horsepower, and with no positive coefficient.
x <- as.matrix(mtcars[-1])
coef(l0bnb(x, mtcars$mpg, k = 3, include = "hp", upper = 0), nonzero = TRUE)

# Among all squares and products too.
summary(l0bnb(x, mtcars$mpg, k = 1:2, interactions = TRUE))
}
\keyword{regression}
