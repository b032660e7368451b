\name{refit}
\alias{refit}
\alias{refit.l0bnb}
\alias{refit.cv.l0bnb}
\title{A Chosen Model as an Ordinary lm or glm}
\description{Fits the columns of one model with no ridge and no bounds. The family, rows,
weights and offset are those of the fit.}
\usage{
refit(object, ...)

\method{refit}{l0bnb}(object, ...)

\method{refit}{cv.l0bnb}(object, s = "1se", ...)
}
\arguments{
\item{object}{a fit from \code{\link{l0bnb}} or \code{\link{cv.l0bnb}}.}
\item{\dots}{\code{k}, \code{lambda_0}, \code{lambda_2}, \code{which}, \code{rank} or \code{criterion}, as in
  \code{\link{coef.l0bnb}}. They must leave one model, or one list of runners-up, which stands for its
  best model.}
\item{s}{\code{"1se"} or \code{"min"}, as in \code{\link{coef.cv.l0bnb}}.}
}
\details{
\strong{The p-values of the refit are too small, and its intervals too narrow.} They assume that the
variables were fixed before the data was seen, and these were picked because they fit it best. For
valid tests, choose on one part of the rows and fit \code{formula(fit, ...)} to the rest.

The formula is in your own variables, so \code{predict} takes your own data frame. Where only some
columns of a term were chosen, or \code{lm} would code a product otherwise for want of its parents, it writes each of them out, as \code{as.numeric(cyl == "6")}. The
coefficient keeps the name that it has in the fit, here \code{cyl6}. The columns of an unnamed matrix
are the variables \code{x1}, \code{x2} and so on. A column that is written out is 0 for any other
level, even a misspelt one, where \code{predict} on the fit itself refuses a new level.

The argument \code{offset} becomes an \code{offset()} term. For a fit to a matrix, its variable is called
\code{offset}, and new data needs that column. Classes that \code{glm} cannot read are compared with the event, as in
\code{y == "yes"}.

Under a ridge, in a group or as a runner-up, a model may hold a column and its duplicate. The refit gives one of them \code{NA}.

A row that was dropped for a missing value stays out, even if the model does not use that variable.
If the refit breaks \code{lower} or \code{upper}, there is a warning.
}
\value{An object of class \code{"\link{lm}"}, or \code{"\link{glm}"} for a logistic or Poisson model.}
\seealso{\code{\link{fitted.l0bnb}} for what a fit that keeps no data does.}
\examples{
fit <- l0bnb(mpg ~ ., data = mtcars, criterion = "bic")
model <- refit(fit)
summary(model)
predict(model, mtcars[1:3, ], interval = "prediction")

# Choose on half of the rows, and test on the others.
half <- seq(1, nrow(swiss), by = 2)
chosen <- l0bnb(Fertility ~ ., data = swiss[half, ], k = 2, lambda_2 = 0)
summary(lm(formula(chosen, k = 2), data = swiss[-half, ]))
}
\keyword{regression}
