\name{cv.l0bnb}
\alias{cv.l0bnb}
\alias{cv.l0bnb.default}
\alias{cv.l0bnb.formula}
\title{Choose a Model by Cross-Validation}
\description{Measures the held-out error of each model size (or each \code{lambda_0}) and each
\code{lambda_2}, then fits two models to all the data: that of least error, and the smallest within
one standard error of it.}
\usage{
cv.l0bnb(x, ...)

\method{cv.l0bnb}{default}(x, y, nfolds = 10, foldid = NULL, ..., lambda_0 = NULL, lambda_2 = NULL,
         k = NULL, max_nonzeros = NULL, weights = NULL, interactions = FALSE,
         include = NULL, gap_tol = NULL, node_limit = NULL, final_node_limit = NULL,
         time_limit = NULL, progress = NULL, callback = NULL, keep_data = TRUE,
         family = "gaussian", offset = NULL, type.measure = "deviance")

\method{cv.l0bnb}{formula}(formula, data, nfolds = 10, foldid = NULL, ..., subset, weights,
         na.action, contrasts = NULL, intercept = NULL, interactions = FALSE,
         whole_terms = FALSE, family = "gaussian", offset)
}
\arguments{
\item{x, y, weights, interactions, include, progress, keep_data, formula, data, subset, na.action,
  contrasts, intercept, whole_terms, family, offset}{as in \code{\link{l0bnb}}.}
\item{type.measure}{what to measure on the held-out rows: \code{"deviance"} (or \code{"default"}), which for least
  squares is the squared error; \code{"mse"} or \code{"mae"}, the squared or absolute error of the predicted mean; and
  for \code{"binomial"} also \code{"class"}, the error rate, or \code{"auc"}, of which the greatest is best.}
\item{nfolds}{the number of folds, drawn with \code{\link{sample}}. For \code{"binomial"}, each gets its share of
  each class.}
\item{foldid}{a fold for each row, in place of \code{nfolds}. No random number is then drawn. With
  a formula it has a value for each row of \code{data}, before \code{subset} and \code{na.action}.}
\item{\dots}{other arguments of \code{\link{l0bnb}}, such as \code{column_groups}, \code{hierarchy} and
  \code{penalty_factor}, but not \code{criterion} or \code{n_best}.}
\item{lambda_0, k}{the values to try.}
\item{lambda_2}{the ridge penalties to try. By default, a few from weak to strong.}
\item{max_nonzeros}{given neither \code{lambda_0} nor \code{k}, every size up to this is tried. The
  default is 20. Sizes count groups where there are any. With \code{penalty_factor}, a fixed list of
  \code{lambda_0} values is tried instead, with this as the cap on the size.}
\item{gap_tol}{the gap at which a search ends. By default the folds get a wider one than the chosen
  models.}
\item{node_limit, final_node_limit}{the most nodes (steps of the search) for each fit to a fold, and
  for each chosen model. Both have defaults that end in reasonable time. Under a default, a fit may skip
  costly nodes where the limit is unlikely to bring a proof. A limit that you set turns this off.}
\item{time_limit, callback}{as in \code{\link{l0bnb}}, for the chosen models alone. The folds have a
  budget of nodes and not of seconds, so that the choice is the same on any machine.}
}
\details{
Each fold is centred and scaled on its own training rows, without a copy of \code{x}. The terms of a
formula are evaluated once, on all rows.

It is an error if one fold holds all the rows of a class, or, for the AUC, if a fold lacks a class. Separation
gives a warning only in a chosen model.

A chosen model that ends unproved gives one warning, of class \code{l0bnb_unproved_warning}. If the
least error lies at the edge of the sizes or prices that were tried, a warning of class
\code{l0bnb_edge_warning} names the argument to change.
}
\value{
An object of class \code{"cv.l0bnb"}:
\item{table}{a row for each candidate: \code{k}, \code{lambda_0}, \code{lambda_2}, the mean
  \code{size} over the folds, the measure's mean \code{cvm} and its standard error \code{cvsd},
  the number of folds in which it was \code{proved}, and its \code{max_gap} among them.}
\item{index}{the rows of the two choices, named \code{min} and \code{1se}.}
\item{fit}{those two models, as a fit of \code{\link{l0bnb}}.}
\item{loss, status}{matrices with a row for each candidate and a column for each fold. For the AUC,
  \code{loss} is one less it.}
\item{type.measure}{the measure.}
\item{foldid}{the fold of each row.}
}
\seealso{\code{\link{coef.cv.l0bnb}}, \code{\link{refit}}, \code{\link{fitted.l0bnb}}}
\examples{
set.seed(1)
cv <- cv.l0bnb(Fertility ~ ., data = swiss, nfolds = 5)
cv

cv.l0bnb(case ~ age + parity + induced + spontaneous, data = infert, nfolds = 5,
         family = binomial, type.measure = "auc")
}
\keyword{regression}
