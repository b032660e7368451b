\name{fitted.l0bnb}
\alias{fitted.l0bnb}
\alias{residuals.l0bnb}
\alias{deviance.l0bnb}
\alias{df.residual.l0bnb}
\alias{sigma.l0bnb}
\alias{logLik.l0bnb}
\alias{nobs.l0bnb}
\alias{weights.l0bnb}
\alias{formula.l0bnb}
\alias{model.frame.l0bnb}
\alias{fitted.cv.l0bnb}
\alias{residuals.cv.l0bnb}
\alias{deviance.cv.l0bnb}
\alias{df.residual.cv.l0bnb}
\alias{sigma.cv.l0bnb}
\alias{logLik.cv.l0bnb}
\alias{nobs.cv.l0bnb}
\alias{weights.cv.l0bnb}
\alias{formula.cv.l0bnb}
\alias{model.frame.cv.l0bnb}
\title{Fitted Values, Residuals and the Other Generics of lm and glm}
\description{These say of a fit's models what they say of an \code{\link{lm}} or a \code{\link{glm}}. The coefficients are
the model's own, shrunken by any ridge: see \code{\link{refit}} for the unshrunken fit.}
\usage{
\method{fitted}{l0bnb}(object, ...)
\method{residuals}{l0bnb}(object, type = NULL, ...)
\method{deviance}{l0bnb}(object, ...)
\method{df.residual}{l0bnb}(object, ...)
\method{sigma}{l0bnb}(object, ...)
\method{logLik}{l0bnb}(object, ...)
\method{nobs}{l0bnb}(object, ...)
\method{weights}{l0bnb}(object, ...)
\method{formula}{l0bnb}(x, ...)
\method{model.frame}{l0bnb}(formula, ...)

\method{fitted}{cv.l0bnb}(object, s = "1se", ...)
\method{residuals}{cv.l0bnb}(object, s = "1se", type = NULL, ...)
\method{deviance}{cv.l0bnb}(object, s = "1se", ...)
\method{df.residual}{cv.l0bnb}(object, s = "1se", ...)
\method{sigma}{cv.l0bnb}(object, s = "1se", ...)
\method{logLik}{cv.l0bnb}(object, s = "1se", ...)
\method{nobs}{cv.l0bnb}(object, ...)
\method{weights}{cv.l0bnb}(object, ...)
\method{formula}{cv.l0bnb}(x, s = "1se", ...)
\method{model.frame}{cv.l0bnb}(formula, s = "1se", ...)
}
\arguments{
\item{object, x, formula}{a fit from \code{\link{l0bnb}} or \code{\link{cv.l0bnb}}.}
\item{\dots}{\code{k}, \code{lambda_0}, \code{lambda_2}, \code{which}, \code{rank} or \code{criterion}, which pick
  models as in \code{\link{coef.l0bnb}}.}
\item{s}{\code{"1se"} or \code{"min"}, as in \code{\link{coef.cv.l0bnb}}.}
\item{type}{\code{"response"}, \code{"working"}, \code{"pearson"} or \code{"deviance"}, as in
  \code{\link{residuals.glm}}. The default is \code{"response"} for least squares, and else \code{"deviance"}.}
}
\details{
A fit made with \code{keep_data = FALSE}, or saved in format 1, keeps no data. Methods that need it
evaluate the fit's call to find it again. It is an error if the data is gone, or no longer gives the
deviances that the fit has.
}
\value{
\code{fitted} and \code{residuals} give a vector for one model, and a matrix with a column for each of
several. Fitted values are means or probabilities. With \code{na.action = na.exclude}, dropped rows are \code{NA}.

\code{deviance} (for least squares, the weighted residual sum of squares), \code{df.residual} and \code{sigma} give a
number for each model. The last two count nonzero coefficients, and make no allowance for the search.
\code{nobs} counts the rows with a weight above zero.

\code{logLik} needs one model, as do \code{\link{AIC}} and \code{\link{BIC}}, which call it. To pick one of several,
write \code{AIC(logLik(fit, k = 3))}. It departs from \code{glm}'s in three ways: \code{BIC} does not count rows of
weight zero, logistic weights are not rounded, and a count need not be whole.

\code{formula} gives that of the picked model. With none picked it gives the formula that was fitted,
on which \code{\link{update}} builds. \code{model.frame} needs one model. For all these, a list of runners-up
stands for its best model unless \code{rank} or \code{which} is given.
}
\examples{
fit <- l0bnb(mpg ~ ., data = mtcars, k = 1:4)
plot(fitted(fit, k = 3), residuals(fit, k = 3))
deviance(fit)
formula(fit, k = 3)
update(fit, . ~ . - wt)
}
\keyword{regression}
