/* Seeded problems, their optima by enumeration, and short forms of common calls. */
#ifndef PROBLEMS_H
#define PROBLEMS_H

#include "check.h"

enum { N = 40, P = 8 };

/* X holds small whole numbers, which every numeric type holds exactly. */
typedef struct {
  double x[N][P], y[N];
} problem;

uint32_t random_below(uint64_t *state, uint32_t limit);
problem make_problem(uint64_t seed);
l0bnb_matrix *matrix_of(const problem *data);

typedef struct {
  double lambda_0, lambda_2;
  int k;                     /* or 0 for none */
  unsigned include, exclude; /* a bit for each column */
  int sign;                  /* of every coefficient, or 0 for any */
  bool no_intercept, no_normalize;
  const double *weights;
} question;

typedef struct {
  double objective, intercept, coef[P];
} optimum;

/* lambda_0 = 0.01 and the defaults. */
extern const question usual;

optimum enumerate(const problem *data, question asked);
l0bnb_options *options_for(question asked);
void check_optimal(const l0bnb_result *result, optimum expected);
/* Solves the usual question on a matrix that should hold data->x, and checks the answer. */
void check_solves(const l0bnb_matrix *matrix, const problem *data);
/* Checks every element of a matrix of n rows and p columns against a row-major array. */
void check_holds(const l0bnb_matrix *matrix, const double *expected, int64_t n, int64_t p);

/* A best-subset problem on pure noise, whose proof would take years. */
enum { ENDLESS_N = 100, ENDLESS_P = 300 };
typedef struct {
  double *x, y[ENDLESS_N];
  l0bnb_matrix *matrix;
  l0bnb_options *options;
} endless;

endless make_endless(void);
l0bnb_job *start_endless(const endless *hard);
void free_endless(endless *hard);
/* Waits until the job has searched some nodes. */
l0bnb_progress await_search(l0bnb_job *job);

double get_double(const l0bnb_result *result, const char *name);
int64_t get_int(const l0bnb_result *result, const char *name);
bool has_status(const l0bnb_result *result, const char *status);
/* Waits for a job of one result, and frees the job. */
l0bnb_result *finish(l0bnb_job *job);

#endif
