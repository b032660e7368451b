/* What to tell a user who brings an argument from leaps, step, glmnet, L0Learn, abess or scikit-learn.
 * It is in C so that a caller may keep the text, and needs no runtime to get it. */
#include <stdbool.h>
#include <stddef.h>

#include "report.h"

static const struct {
  const char *names[8], *advice;
} habits[] = {
    {{"nvmax", "dfmax", "pmax", "maxSuppSize", "max_support_size", "max_features"},
     "use max_nonzeros for the largest size, or k for a list of sizes"},
    {{"support_size", "n_nonzero_coefs", "n_features_to_select"}, "use k"},
    {{"force_in", "always_include", "always_select", "excludeFirstK"}, "use include"},
    {{"force_out"}, "use exclude"},
    {{"lambda", "lambdaGrid", "lambda_grid"}, "use lambda_0 for the price of a variable, or lambda_2 for the ridge"},
    {{"alpha", "alphas", "l1_ratio", "penalty"},
     "there is no lasso term: use lambda_0 for the price of a variable, and lambda_2 for the ridge"},
    {{"lambda0", "l0"}, "use lambda_0"},
    {{"lambda2", "l2", "gamma"}, "use lambda_2"},
    {{"nlambda", "nLambda", "n_alphas", "lambda_min_ratio"},
     "use max_nonzeros to end the path, or give your own values as lambda_0"},
    {{"standardize", "standardise", "normalise", "scale"}, "use normalize"},
    {{"lower_limits", "lows"}, "use lower"},
    {{"upper_limits", "highs"}, "use upper"},
    {{"positive"}, "set lower to 0"},
    {{"thresh", "tol", "rtol"}, "use gap_tol"},
    {{"maxit", "max_iter", "maxIters"}, "use time_limit or node_limit"},
    {{"num_threads", "nthreads", "parallel"}, "use threads"},
    {{"loss", "distribution"}, "use family"},
    {{"exposure"}, "give its logarithm as offset"},
    {{"nbest"}, "use n_best"},
    {{"ic", "ic_type", "tune_type"}, "use criterion"},
    {{"group", "groups", "group_index"}, "use column_groups"},
    {{"really_big"}, "leave it out, and use time_limit to bound a long search"},
    {{"method", "algorithm", "direction"}, "leave it out: the search is always exact"},
};

/* R's dots stand for underscores. */
static bool is_spelling_of(const char *given, const char *name) {
  for (; *name; given++, name++)
    if ((*given == '.' ? '_' : *given) != *name) return false;
  return !*given;
}

const char *l0bnb_option_advice(const char *name) {
  for (size_t i = 0; name && i < sizeof habits / sizeof *habits; i++)
    for (const char *const *known = habits[i].names; *known; known++)
      if (is_spelling_of(name, *known)) return habits[i].advice;
  return NULL;
}
