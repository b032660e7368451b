\name{coef.cv.l0bnb}
\alias{coef.cv.l0bnb}
\alias{predict.cv.l0bnb}
\alias{print.cv.l0bnb}
\alias{summary.cv.l0bnb}
\alias{print.summary.cv.l0bnb}
\alias{plot.cv.l0bnb}
\alias{as.data.frame.cv.l0bnb}
\title{Methods for Cross-Validated Fits}
\description{Reads the models that \code{\link{cv.l0bnb}} chose. \code{plot} draws the held-out
measure of each size, with bars of one standard error and a line for each \code{lambda_2}.}
\usage{
\method{coef}{cv.l0bnb}(object, s = "1se", nonzero = FALSE, ...)

\method{predict}{cv.l0bnb}(object, newx = NULL, s = "1se", newdata = newx, ...,
        type = "link", newoffset = NULL)

\method{print}{cv.l0bnb}(x, digits = 4, ...)

\method{summary}{cv.l0bnb}(object, ...)

\method{print}{summary.cv.l0bnb}(x, digits = 4, ...)

\method{plot}{cv.l0bnb}(x, ...)

\method{as.data.frame}{cv.l0bnb}(x, row.names = NULL, optional = FALSE, ...)
}
\arguments{
\item{object, x}{the value of \code{\link{cv.l0bnb}}, or its summary.}
\item{s}{\code{"1se"} for the smallest model within one standard error of the best, or \code{"min"}
  for the best. \pkg{glmnet}'s \code{"lambda.1se"} and \code{"lambda.min"} mean the same.}
\item{nonzero, newx, newdata, type, newoffset}{as in \code{\link{coef.l0bnb}}.}
\item{digits, row.names, optional}{as in \code{\link{summary.l0bnb}}.}
\item{\dots}{for \code{plot}, graphical arguments, as in \code{\link{plot.l0bnb}}.}
}
\value{\code{coef} and \code{predict} give a matrix of one column, \code{as.data.frame} the table of
candidates, and \code{summary} a list with the nonzero \code{coefficients} of both models.}
\examples{
cv <- cv.l0bnb(Fertility ~ ., data = swiss, foldid = rep_len(1:5, nrow(swiss)))
summary(cv)
plot(cv)
coef(cv, s = "min")
predict(cv, head(swiss))
}
\keyword{regression}
