\name{summary.l0bnb}
\alias{summary.l0bnb}
\alias{print.summary.l0bnb}
\alias{print.l0bnb}
\alias{as.data.frame.l0bnb}
\title{Tables of the Models in a Fit}
\description{\code{print} shows a line for each model, \code{summary} adds the criteria and the
chosen variables, and \code{as.data.frame} gives every figure. A list of runners-up shows each model's
\code{rank} and \code{distance}. A fit by a criterion always shows its variables, and its list their Akaike
weights.}
\usage{
\method{print}{l0bnb}(x, digits = 4, ...)

\method{summary}{l0bnb}(object, ...)

\method{print}{summary.l0bnb}(x, digits = 4, ...)

\method{as.data.frame}{l0bnb}(x, row.names = NULL, optional = FALSE, ...)
}
\arguments{
\item{x, object}{a fit from \code{\link{l0bnb}}, or its summary.}
\item{digits}{the significant digits to show.}
\item{row.names}{names for the rows.}
\item{optional, \dots}{for the generics, and not used.}
}
\details{
The five criteria belong to the unshrunken fit on a model's variables, so a ridge does not count
as misfit. \code{deviance}, \code{rss} and \code{r2} belong to the model's own coefficients.

For logistic and Poisson models, \code{r2} is the share of the deviance explained, and the deviance takes the
place of \eqn{n \log(RSS/n)}{n log(RSS/n)} in the criteria. \code{rss}, \code{cp} and \code{adj_r2} are \code{NaN}.

AIC and BIC differ by a constant from those of \code{\link{AIC}} and of \pkg{leaps}, and rank models
alike. A fit saved in format 1 (its \code{format_version}) keeps the criteria that it had, and has no Cp or adjusted
\eqn{R^2}.
}
\value{
\code{as.data.frame} gives a row for each model:
\item{size}{the number of nonzero coefficients, without the intercept, or of groups where there are any.}
\item{k, lambda_0, lambda_2}{its point of the grid. \code{k} is \code{NA} where none was given.}
\item{rss, r2}{the weighted residual sum of squares, and the share of variance explained.}
\item{aic, bic, ebic}{\eqn{n \log(RSS/n)}{n log(RSS/n)} plus a penalty, as in
  \code{\link{extractAIC}}, where \eqn{n} counts the rows with a weight above zero. EBIC adds to BIC twice the
  logarithm of the number of models of that size, and suits data with more columns than rows.}
\item{cp, adj_r2}{Mallows' Cp and adjusted \eqn{R^2}, as in \pkg{leaps}. Cp takes its variance from the
  fit on all columns that are not excluded, and is \code{NaN} unless the rows outnumber them. Beyond 160
  columns, set \code{lambda_2 = 0} to get it: with a ridge that fit could take longer than the search.}
\item{objective, lower_bound, gap}{the model's objective, a bound that no model can beat, and
  their difference as a share of the objective. With a \code{criterion} the gap is the plain difference.
  The bound of a runner-up is one on the objective of its rank.}
\item{status}{\code{"optimal"} (the gap is within \code{gap_tol}), \code{"time_limit"},
  \code{"node_limit"}, \code{"memory_limit"}, \code{"precision_limit"} (rounding leaves a wider gap) or
  \code{"interrupted"}.}
\item{at_bound}{whether a coefficient sits on \code{big_m}.}
\item{nodes, seconds}{the steps of the search, and their time. The models of a list share one search.}
\item{criterion}{the one that the search was for, as text, or \code{""}.}
\item{rank, distance}{the model's place in its list, and its objective less that of the first.}
\item{akaike_weight}{its share of the list's Akaike weight, or \code{NaN} without a criterion.}
\item{deviance, null_deviance}{the deviance of the model, and that of the intercept and offset alone.}
\item{separated}{whether its columns separate some rows from the others, so that no coefficients are best.}

\code{summary} gives a list with that \code{table}; \code{which}, a logical matrix with a row for
each model and a column for each variable that any of them uses; and \code{best}, the position of
the best of these models by each criterion, which is 0 for an empty model that the grid lacks.
\code{split_terms} names the terms of a formula of which a model has only some columns.

For runners-up by a criterion, \code{variable_weights} is a matrix with a row for each list and a column for
each variable or group in use. It holds the summed Akaike weight of the models that have it, and covers the
list alone.
}
\examples{
fit <- l0bnb(Fertility ~ ., data = swiss, k = 1:5, lambda_2 = 0)
summary(fit)
as.data.frame(fit)[c("size", "rss", "lower_bound")]

top <- l0bnb(Fertility ~ ., data = swiss, criterion = "aic", n_best = 5)
summary(top)$variable_weights
}
\keyword{regression}
