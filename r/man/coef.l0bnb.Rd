\name{coef.l0bnb}
\alias{coef.l0bnb}
\alias{predict.l0bnb}
\title{Coefficients and Predictions}
\description{Reads all the models of a fit, or those that match every selector given. Models are
never interpolated: asking for one that was not fitted is an error.}
\usage{
\method{coef}{l0bnb}(object, k = NULL, lambda_0 = NULL, lambda_2 = NULL, which = NULL,
     criterion = NULL, nonzero = FALSE, ..., rank = NULL, lambda)

\method{predict}{l0bnb}(object, newx = NULL, k = NULL, lambda_0 = NULL, lambda_2 = NULL,
        which = NULL, criterion = NULL, newdata = newx, ..., rank = NULL,
        type = "link", newoffset = NULL, lambda)
}
\arguments{
\item{object}{a fit from \code{\link{l0bnb}}.}
\item{k}{picks the models fitted with these values of \code{k}, or, in a fit made without \code{k},
  those of these sizes.}
\item{lambda_0, lambda_2}{pick the models with these penalties. Four significant digits are enough.}
\item{which}{picks models by position. Position 0 is the empty model, where a grid lacks it.}
\item{rank}{picks models by their place in a list of \code{n_best}, from 1.}
\item{criterion}{\code{"aic"}, \code{"bic"}, \code{"ebic"}, \code{"cp"} or \code{"adj_r2"}: picks the best
  of the remaining models. Unless \code{k}, \code{lambda_0} or \code{which} is given, the empty model,
  which has only the columns of \code{include}, competes too. A choice at the edge of what was tried
  gives a warning. This looks only at the models that the fit holds: to search all, give
  \code{criterion} to \code{\link{l0bnb}}.}
\item{nonzero}{whether to leave out the columns that no picked model uses. Set it where there are
  millions of candidates.}
\item{newx, newdata}{new rows, under either name. For a fit to a formula, a data frame, from which
  factors, transformations and offsets are rebuilt. Otherwise anything that \code{\link{l0bnb}}
  takes for \code{x}, or one row as a vector. Columns are matched by name where both sides have
  names, and else by position. Only the variables that the picked models use are needed. Without new
  rows, the predictions are for those that were fitted.}
\item{type}{\code{"link"} for the linear predictor, \code{"response"} for the mean or the probability of the event,
  or \code{"class"} for the likelier class of a logistic model. As in \pkg{glmnet}, \code{"coefficients"} gives
  the value of \code{coef}, and \code{"nonzero"} a list of the positions of each model's nonzero coefficients.}
\item{newoffset}{for a fit that was given the argument \code{offset}: its value for each new row, or one for all.
  It must be given, unless the fit is to a formula and \code{newdata} has all the variables of that argument.
  An \code{offset()} term is always rebuilt from \code{newdata}, and adds to this.}
\item{\dots, lambda}{must be left out. \code{lambda} is there to tell \pkg{glmnet}'s users what to write.}
}
\value{
A matrix with a column for each picked model, named \code{m1}, \code{m2} and so on by its position.
For \code{coef} the first row is \code{(Intercept)}, and unnamed columns are \code{x1}, \code{x2}
and so on. For \code{predict} there is a row for each new row, with \code{NA} where a value that
the model uses is missing. Classes are the values that \code{y} had, and those of a factor are text.
}
\examples{
fit <- l0bnb(Sepal.Length ~ log(Petal.Length) + Sepal.Width + Species, data = iris, k = 1:4)
coef(fit)
coef(fit, criterion = "bic")
predict(fit, iris[c(1, 51, 101), ], k = 2:3)
coef(update(fit, n_best = 3), k = 2, rank = 1:2)
}
\keyword{regression}
