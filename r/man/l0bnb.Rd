\name{l0bnb}
\alias{l0bnb}
\alias{l0bnb-package}
\alias{l0bnb.default}
\alias{l0bnb.formula}
\title{Best-Subset Regression with a Proof}
\description{
Finds the coefficients that minimise
\deqn{\frac{1}{2}\|y - X\beta\|^2 + \lambda_0\|\beta\|_0 + \lambda_2\|\beta\|^2}{
  1/2 |y - X b|^2 + lambda_0 |b|_0 + lambda_2 |b|^2}
with at most \code{k} of them nonzero, for each point of a grid. Or finds the model of any size that
is best by a \code{criterion} such as BIC. Each model comes with a lower bound that no model can beat.

For logistic and Poisson regression, half the deviance takes the place of the first term.
}
\usage{
l0bnb(x, ...)

\method{l0bnb}{default}(x, y, lambda_0 = NULL, lambda_2 = NULL, k = NULL, max_nonzeros = NULL, ...,
      family = "gaussian", offset = NULL,
      criterion = NULL, n_best = NULL, column_groups = NULL, hierarchy = FALSE,
      penalty_factor = NULL, penalty.factor = NULL,
      big_m = Inf, intercept = TRUE, normalize = TRUE, interactions = FALSE,
      include = NULL, exclude = NULL, lower = NULL, upper = NULL, weights = NULL,
      warm_start = NULL, gap_tol = NULL, time_limit = NULL, node_limit = NULL,
      memory_limit = NULL, threads = NULL, branching = NULL, order = NULL,
      depth_first_levels = NULL, progress = NULL, callback = NULL,
      keep_data = TRUE, checkpoint = NULL)

\method{l0bnb}{formula}(formula, data, ..., subset, weights, na.action, contrasts = NULL,
      intercept = NULL, interactions = FALSE, whole_terms = FALSE,
      family = "gaussian", offset)
}
\arguments{
\item{x}{a numeric or logical matrix, a \code{dgCMatrix}, a data frame of numeric and logical
  columns, or a table, array or stream of the \pkg{arrow} or \pkg{nanoarrow} package. None of these
  is copied. Other matrices of the \pkg{Matrix} package are converted, as are \code{integer64} columns
  and those that another package supplies on demand (ALTREP).}
\item{y}{the response: a numeric or logical vector, or a single column. For \code{"binomial"}, two classes: a
  factor, text, a logical or two whole numbers. For \code{"poisson"}, counts of zero or more.}
\item{family}{\code{"gaussian"}, \code{"binomial"} or \code{"poisson"}, or that family of \code{\link{glm}} with
  its default link, as \code{binomial} or \code{binomial()}. See \sQuote{Logistic and Poisson regression}.}
\item{offset}{a value for each row that is added to the linear predictor, such as the logarithm of an exposure.
  With a formula it is looked up in \code{data}, and adds to any \code{offset()} terms.}
\item{lambda_0}{the price of one nonzero coefficient, or several such prices.}
\item{lambda_2}{the ridge penalty, or several. The default is 0.01, or 0 with a \code{criterion}.
  With 0 the fit is that of \code{lm} or \code{glm}, and the subsets are those of \pkg{leaps}. Where columns are
  correlated, even 0.01 can change them.}
\item{k}{the most nonzero coefficients, or the most groups where there are any. Or several such limits.}
\item{max_nonzeros}{given none of \code{lambda_0}, \code{k} and \code{criterion}, the solver picks values
  of \code{lambda_0} and returns each distinct model once, up to this size. The default is 10.
  To cap the size under a \code{criterion}, use \code{k}.}
\item{\dots}{for the formula method, any argument of the default method.}
\item{criterion}{\code{"aic"}, \code{"bic"}, \code{"ebic"}, or the price of a coefficient, as \code{k} is in
  \code{\link{step}}. It takes the place of \code{lambda_0}. See \sQuote{A criterion}.}
\item{n_best}{how many models to list for each point of the grid, best first. It needs \code{criterion},
  \code{k} or \code{lambda_0}. See \sQuote{Runners-up}.}
\item{column_groups}{columns that enter or leave together: a label for each column, named labels for some,
  or a list of sets of columns, such as \code{list(size = c("wt", "disp"))}. See \sQuote{Groups}.}
\item{whole_terms}{whether each term of the formula, such as a factor or a spline, is a group.}
\item{hierarchy}{whether a product or a power may enter only with its parents. See \sQuote{Hierarchy}.}
\item{penalty_factor, penalty.factor}{under either name, what multiplies the price of each column, which is
  \code{lambda_0} or the criterion's: a finite value from 0 for each column, or named values for some, with 1
  for the rest. It must be the same within a group. Unlike \pkg{glmnet}'s, the values are not rescaled, and
  leave the ridge alone. It does not go with EBIC, or with \code{k} alone.}
\item{big_m}{a bound on the size of each standardised coefficient.}
\item{intercept}{whether to fit an intercept. A formula decides this itself unless told:
  \code{y ~ 0 + f} with \code{intercept = TRUE} makes every level of \code{f} a candidate.}
\item{normalize}{whether to scale \code{y} and each column to unit norm.}
\item{interactions}{whether all squares and pairwise products of the columns are candidates too.
  They are never stored. They follow the columns in the order \code{a*a}, \code{a*b}, \code{b*b},
  and have those names.}
\item{include, exclude}{columns that every model must have, or that none may have: positions, names
  or a logical mask. With a formula, a term's name stands for all its columns, as does a group's label. Included columns
  pay no \code{lambda_0} and count toward \code{k}.}
\item{lower, upper}{bounds on the coefficients, which must allow zero: one for all columns, one for
  each, or named values for some. Names are read as in \code{include}.}
\item{weights}{a weight for each row. A whole number gives the coefficients of that many copies
  of the row. As in \code{\link{lm}}, the number of observations is that of the rows with a weight
  above zero, so the scale of the weights changes no criterion's choice.}
\item{warm_start}{a model to start from: one coefficient for each column, or named values such as
  \code{coef(fit, k = 3)}.}
\item{gap_tol}{the search ends once (objective - lower bound) / objective is at most this. The
  default is \code{1e-4}. With a \code{criterion} it limits the plain difference of the two.}
\item{time_limit, node_limit}{the most seconds and nodes for each point of the grid. A node is one
  step of the search: a family of models, with some columns fixed in and some out, that gets one
  bound. See \sQuote{Long searches}.}
\item{memory_limit}{the most bytes that the solver may hold beside the data.}
\item{checkpoint}{the name of a file that keeps the search. It is written about once a minute and at
  any end, and the same call goes on from it. \code{nodes} and \code{seconds} count all runs, and the
  limits count this one. A file of another problem, or of a looser \code{gap_tol}, is an error.}
\item{threads}{by default every core. Without a time limit, the answer does not depend on it.}
\item{branching, order, depth_first_levels}{\code{"curvature"} (the default),
  \code{"most_fractional"} or \code{"strong"}; \code{"best_first"} (the default) or
  \code{"breadth_first"}; and the levels that breadth-first search takes depth-first. They change
  the speed, never the proof.}
\item{progress}{whether work that lasts over a second shows a line of progress. By default it does
  in an interactive session or a terminal.}
\item{callback}{a function, called about twenty times a second and at the end with a list of
  \code{done}, \code{point}, \code{points}, \code{nodes}, \code{seconds}, \code{objective},
  \code{lower_bound}, \code{gap} and \code{seconds_left}, which is \code{NaN} until there is an estimate.
  If it returns \code{TRUE}, the search stops and the fit so far is returned.}
\item{keep_data}{whether the fit keeps \code{y}, the weights, the offset and the columns that its models use, for
  \code{\link{refit}}, \code{\link{fitted.l0bnb}} and the plot in standard units. Set it to
  \code{FALSE} to save memory, or before you share a fit of private data.}
\item{formula, data, subset, na.action, contrasts}{as in \code{\link{lm}}, offsets included. Without
  \code{whole_terms}, each column of the model matrix is a candidate of its own, as in the \pkg{leaps} package. \code{data}
  may also be an Arrow table.}
}
\details{
There is one model, or one list of \code{n_best}, for each combination of \code{lambda_2}, \code{k} and \code{lambda_0}, in the
order given, with \code{lambda_2} varying slowest.

The penalties, \code{big_m}, the objective and its bound belong to the centred and scaled problem,
where the empty model's objective is 1/2. Coefficients, \code{lower}, \code{upper} and
\code{warm_start} are in the units of the data.

No random numbers are drawn.
}
\section{Logistic and Poisson regression}{
With \code{lambda_2 = 0}, a model's coefficients and deviance are those of \code{\link{glm}} on its columns. A
criterion is the deviance plus its price, and ranks models as \code{\link{AIC}} and \code{\link{BIC}} do. With
\code{normalize}, the deviance is divided by the empty model's, so a penalty means the same in each family.

The event is the second of the two levels that occur in a factor, \code{TRUE}, or the greater number. Text is read
as \code{\link{factor}} reads it. A printed fit names the event. Where \code{glm} would pool all levels but the
first, a third class is an error. So are proportions and \code{cbind(successes, failures)}: give a row for each class,
with its count as the weight.

Columns may separate the classes, or zero counts from the others. With \code{lambda_2 = 0} no coefficients are then
best. The model has finite ones and a valid bound, its \code{separated} is \code{TRUE}, and the call gives a warning.
}
\section{A criterion}{
One search finds the model of least \eqn{n \log(RSS/n) + c d}{n log(RSS/n) + c d}, where \eqn{d} counts the
coefficients with the intercept, and \eqn{c} is 2 for AIC and \eqn{\log n}{log n} for BIC. That is the value of
\code{\link{extractAIC}}. EBIC is defined in \code{\link{summary.l0bnb}}. The \code{objective} and
\code{lower_bound} are in the criterion's units, and the \code{gap} is their difference. A criterion belongs
to the unshrunken fit, so \code{lambda_2} must be 0.

\code{k} caps the size. With at least as many columns as rows an exact fit would win, so AIC, BIC and a
number then need \code{k}. EBIC picks a cap by itself, which the model's \code{k} shows.
}
\section{Runners-up}{
A list holds distinct sets of columns, and is shorter than \code{n_best} if there are no more. With \code{k}
alone they have exactly that size, as with \code{nbest} in \pkg{leaps}. The status \code{"optimal"} says that
no set outside the list beats the last one in it. Each model has a \code{rank}, by which
\code{\link{coef.l0bnb}} and the other methods pick it, and a \code{distance} from the best.

With a criterion, a model's Akaike weight is \code{exp(-distance / 2)} over the sum of those in its list.
\code{print}, \code{summary} and \code{plot} show how much of it each variable holds. Models outside the list
have no part in that, so lengthen the list until its last weights are negligible.
}
\section{Groups}{
\code{k} and a model's \code{size} count groups, and a group pays \code{lambda_0} once. A criterion counts its
coefficients, which are the rank of the group's own columns: a full set of dummies counts one less. To
include or exclude one column does so for its whole group.

Sets must not overlap. Each is given as \code{include} is, and one with no name is called after its columns.
A column in no set is a group of its own, under its own name. With \code{whole_terms = TRUE} it stays with its
term, and \code{column_groups} may join terms. With \code{interactions = TRUE} too, the products of two terms
are a group.

A formula's columns are made once. So a model with \code{f:x} and no \code{x} has the columns that the whole
formula gives \code{f:x}, where \code{lm} would code it anew. With \code{hierarchy = TRUE} the two agree.
}
\section{Hierarchy}{
With \code{interactions = TRUE}, \code{a*b} needs \code{a} and \code{b}, and \code{a*a} needs \code{a}. In a
formula, a term needs those of the following that the formula has. It is an error if no term needs any.
\tabular{ll}{
\strong{Term} \tab \strong{Needs} \cr
\code{a:b}, \code{I(a * b)} \tab \code{a} and \code{b} \cr
\code{a:b:c} \tab all three, and their three pairs \cr
\code{I(x^3)} \tab \code{x} and \code{I(x^2)} \cr
\code{I((x - 5)^2 / 100)} \tab \code{x}, since scale and origin do not matter \cr
\code{I(x^2):z} \tab \code{x}, \code{z}, \code{I(x^2)} and \code{x:z} \cr
\code{log(x)}, \code{I(a / b)} \tab nothing
}
With \code{whole_terms = TRUE} that is the rule of \code{\link{step}}, except that \code{step} sees no tie
between \code{I(x^2)} and \code{x}. Without it, the rule holds for columns: \code{raceblack:smoke} needs
\code{raceblack} and \code{smoke}, and each column of \code{poly(x, 3)} or \code{poly(x, z, degree = 2)} needs
those that divide it.

An excluded parent shuts its products out. The parents of an included product are in every model, pay
their price and count toward \code{k}.
}
\section{Long searches}{
Reaching a limit is no error: the fit then holds the best model found and a valid bound, and its
status names the limit. Ctrl-C keeps the work so far: see \code{\link{interrupted_fit}}.

With no limit set, a search whose proof is out of reach ends by itself, with the status
\code{"node_limit"}. The call then gives one warning, which carries the model's \code{note} on what
would help. Any limit that you set turns this off, so \code{time_limit = Inf} searches for as long
as it takes. The progress line shows an estimate of the time left for the current model, once there
is one.
}
\section{Errors and warnings}{
Errors have the class \code{l0bnb_error} and one of \code{l0bnb_input_error},
\code{l0bnb_memory_error} and \code{l0bnb_internal_error}. Rows and columns count from 1. Most errors in
evaluating a formula are those of \code{\link{model.frame}}. An argument of \pkg{leaps} or
\pkg{glmnet}, such as \code{nvmax}, gets an error that names ours.

Warnings have the class \code{l0bnb_warning} and one of these:
\describe{
\item{\code{l0bnb_unproved_warning}}{a search gave up.}
\item{\code{l0bnb_separation_warning}}{the columns of a model separate some rows from the others.}
\item{\code{l0bnb_edge_warning}}{a criterion or cross-validation chose a model at the edge of those
  that were tried. The message names the argument to change.}
\item{\code{l0bnb_checkpoint_warning}}{a write to \code{checkpoint} failed. The search went on.}
\item{\code{l0bnb_text_warning}}{a variable of the formula looks like numbers or dates, but is
  text. For numbers, the message shows the cell.}
\item{\code{l0bnb_labels_warning}}{the dot of a formula took in a column of row labels.}
\item{\code{l0bnb_bounds_warning}}{a refit broke \code{lower} or \code{upper}.}
}
}
\value{
An object of class \code{"l0bnb"}, which \code{\link{saveRDS}} can keep and later releases
open. Its element \code{models} has a list for each model, with the columns of
\code{\link{as.data.frame.l0bnb}}, and
\item{support, selected, coef}{the positions, names and coefficients of the chosen columns. With a
  criterion, a list, groups, hierarchy or prices, a coefficient can be zero, where a bound binds or
  its column adds nothing to the others.}
\item{selected_groups, column_groups}{where there are groups, the labels of the chosen ones as text, and the
  label of each chosen column. With \code{whole_terms} they are those of the terms.}
\item{intercept}{the intercept, or 0.}
\item{note}{advice where a proof is out of reach or the columns separate, else \code{""}.}
\item{family}{the name of the family.}
\item{history}{a matrix of \code{seconds}, \code{nodes}, \code{objective} and \code{lower_bound}
  at moments of the search.}
}
\references{
Hazimeh, H., Mazumder, R. and Saab, A. Sparse Regression at Scale: Branch-and-Bound rooted in
First-Order Optimization.
}
\seealso{\code{\link{coef.l0bnb}}, \code{\link{summary.l0bnb}}, \code{\link{plot.l0bnb}},
  \code{\link{refit}}, \code{\link{fitted.l0bnb}}, \code{\link{cv.l0bnb}}}
\examples{
# The five best models by BIC, with whole factors, and products only with their parents.
cars <- transform(mtcars, cyl = factor(cyl), am = factor(am))
top <- l0bnb(mpg ~ cyl + poly(hp, 2) + am * (wt + qsec), data = cars, criterion = "bic",
             n_best = 5, whole_terms = TRUE, hierarchy = TRUE)
top
refit(top, rank = 2)

# The best model of each size.
fit <- l0bnb(mpg ~ ., data = mtcars, k = 1:5)
fit
coef(fit, k = 3, nonzero = TRUE)

# Always with horsepower, and with no positive coefficient.
x <- as.matrix(mtcars[-1])
coef(l0bnb(x, mtcars$mpg, k = 3, include = "hp", upper = 0), nonzero = TRUE)

# Two columns that come together, and one that costs three times as much as the others.
l0bnb(x, mtcars$mpg, criterion = "aic", column_groups = list(engine = c("cyl", "disp")),
      penalty_factor = c(qsec = 3))

# Logistic regression, and counts for each unit of an exposure.
l0bnb(case ~ age + parity + induced + spontaneous, data = infert, family = binomial,
      criterion = "bic")
l0bnb(ncases ~ agegp + alcgp + tobgp, data = esoph, family = poisson,
      offset = log(ncases + ncontrols), criterion = "aic", whole_terms = TRUE)

# Among all squares and products too.
summary(l0bnb(x, mtcars$mpg, k = 1:2, interactions = TRUE))
}
\keyword{regression}
