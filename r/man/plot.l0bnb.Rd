\name{plot.l0bnb}
\alias{plot.l0bnb}
\title{Plots of a Fit}
\description{Draws the models side by side in their order, or the search for one of them. Only the
variables that some model uses appear.}
\usage{
\method{plot}{l0bnb}(x, type = NULL, k = NULL, lambda_0 = NULL, lambda_2 = NULL,
     which = NULL, ..., rank = NULL, units = "standard")
}
\arguments{
\item{x}{a fit from \code{\link{l0bnb}}.}
\item{type}{\code{"coefficients"} for their path; \code{"selection"} for
  the variables that each model uses; \code{"aic"}, \code{"bic"}, \code{"ebic"}, \code{"cp"} or
  \code{"adj_r2"} for that criterion; \code{"history"} for the best objective and the bound closing over time, in the search
  for the last picked model. The default is \code{"selection"} if runners-up are among the picked models,
  and else \code{"coefficients"}.}
\item{k, lambda_0, lambda_2, which, rank}{pick models, as in \code{\link{coef.l0bnb}}.}
\item{\dots}{graphical arguments, such as \code{main}, \code{ylim}, \code{col} or \code{lwd}.}
\item{units}{for the path. \code{"standard"} multiplies each coefficient by the standard deviation of
  its column over that of the response, so that they can be compared. For logistic and Poisson models
  it is that of the column alone. \code{"data"} draws those of
  \code{coef}, as does a fit that keeps no data.}
}
\details{
The map of \code{"selection"} has a row for each variable, or for each group where there are any. A cell has
the colour of its coefficients' sign, or a third colour where they have no one sign. Runners-up stand in the
order of their rank, with the lists side by side. For one list by a criterion, the right margin has the share
of that list's Akaike weight that each row holds.
}
\value{\code{x}, invisibly.}
\examples{
fit <- l0bnb(mpg ~ ., data = mtcars, k = 1:8)
plot(fit)
plot(fit, "selection")
plot(fit, "bic")
plot(fit, "history", k = 5)
plot(l0bnb(mpg ~ ., data = mtcars, criterion = "bic", n_best = 20))
}
\keyword{hplot}
