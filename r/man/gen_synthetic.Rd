\name{gen_synthetic}
\alias{gen_synthetic}
\title{Synthetic Data with a Known Sparse Model}
\description{Makes the data that the L0BnB toolkit for Python makes for the same seed. R's random
number generator is neither used nor changed.}
\usage{gen_synthetic(n, p, supp_size = 10, rho = 0, snr = 10, seed = 1)}
\arguments{
\item{n, p}{the number of rows and of columns.}
\item{supp_size}{the number of true coefficients, which are 1 and evenly spaced.}
\item{rho}{the correlation between any two columns.}
\item{snr}{the variance of the signal over that of the noise.}
\item{seed}{a whole number from 0 to \eqn{2^{32} - 1}{2^32 - 1}.}
}
\value{A list of the normal matrix \code{x}, the response \code{y} and the true coefficients
\code{b}.}
\examples{
data <- gen_synthetic(200, 1000, supp_size = 5)
which(data$b != 0)
l0bnb(data$x, data$y, k = 5)$models[[1]]$support
}
\keyword{datagen}
