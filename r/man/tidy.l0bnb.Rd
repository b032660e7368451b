\name{tidy.l0bnb}
\alias{tidy.l0bnb}
\alias{glance.l0bnb}
\alias{augment.l0bnb}
\alias{augment.cv.l0bnb}
\alias{tidy.cv.l0bnb}
\alias{glance.cv.l0bnb}
\title{Tidy Tables of a Fit}
\description{Methods for \code{tidy}, \code{glance} and \code{augment} of the \pkg{generics} package, which
\pkg{broom} uses too. For standard errors, tidy the value of \code{\link{refit}}.}
\usage{
\method{tidy}{l0bnb}(x, ...)
\method{glance}{l0bnb}(x, ...)
\method{augment}{l0bnb}(x, ..., newdata = NULL, newoffset = NULL, type.predict = "link",
        type.residuals = NULL)

\method{tidy}{cv.l0bnb}(x, s = "1se", ...)
\method{glance}{cv.l0bnb}(x, s = "1se", ...)
\method{augment}{cv.l0bnb}(x, s = "1se", ..., newdata = NULL, newoffset = NULL,
        type.predict = "link", type.residuals = NULL)
}
\arguments{
\item{x}{a fit from \code{\link{l0bnb}} or \code{\link{cv.l0bnb}}.}
\item{\dots}{\code{k}, \code{lambda_0}, \code{lambda_2}, \code{which}, \code{rank} or \code{criterion}, which pick
  models as in \code{\link{coef.l0bnb}}.}
\item{s}{\code{"1se"} or \code{"min"}, as in \code{\link{coef.cv.l0bnb}}.}
\item{newdata, newoffset}{as in \code{\link{predict.l0bnb}}.}
\item{type.predict, type.residuals}{\code{"link"}, \code{"response"} or \code{"class"}; and the \code{type} of
  \code{\link{residuals.l0bnb}}.}
}
\value{
\code{tidy} gives a data frame with a row for each coefficient of each model: its \code{term}
and \code{estimate}, and the \code{model} with its \code{size}, \code{k}, \code{lambda_0},
\code{lambda_2} and \code{rank}. A fit with groups or whole terms adds each coefficient's \code{group}.

\code{glance} gives a row for each model: those six of the model, \code{r.squared}, \code{adj.r.squared},
\code{cp}, \code{AIC}, \code{BIC}, \code{EBIC}, \code{deviance}, \code{null.deviance}, \code{gap}, \code{status},
\code{nobs}, \code{criterion}, \code{objective}, \code{distance} and \code{akaike_weight}, as \code{\link{summary.l0bnb}} defines them. A cross-validated fit adds \code{cvm} and
\code{cvsd}.

\code{augment} needs one model. It gives that model's variables in the rows that were fitted, with \code{.fitted} and
\code{.resid}, or \code{newdata} with \code{.fitted}.
}
\examples{
if (requireNamespace("generics", quietly = TRUE)) {
  fit <- l0bnb(mpg ~ ., data = mtcars, k = 1:3)
  print(generics::tidy(fit, k = 3))
  print(generics::glance(fit))
}
}
\keyword{regression}
