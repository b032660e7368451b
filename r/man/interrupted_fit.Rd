\name{interrupted_fit}
\alias{interrupted_fit}
\title{The Work That Ctrl-C Cut Short}
\description{Ctrl-C stops a solve and the code that called it, as it stops any R code. The models
found until then are kept, each with a valid bound.}
\usage{interrupted_fit()}
\details{
In a program, catch the condition instead. It has the classes \code{l0bnb_interrupt} and
\code{interrupt}, and holds the same value as \code{fit}.
}
\value{What the last interrupted call would have returned, with the models that it had reached. It
is \code{NULL} if there was no such call, or no model yet. \code{\link{cv.l0bnb}} keeps nothing
while it fits the folds, and after that the model that it was proving.}
\examples{
fit <- tryCatch(
  l0bnb(mpg ~ ., data = mtcars, k = 1:5),
  l0bnb_interrupt = function(condition) condition$fit
)

# At the prompt, after Ctrl-C:
interrupted_fit()
}
\keyword{utilities}
