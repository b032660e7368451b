/* Random calls on live, freed, null and wrong handles, checked against a model of which are live. */
#include "producer.h"

typedef enum { MATRIX, OPTIONS, JOB, PATH, RESULT, KINDS } kind;
enum { SLOTS = 4 };

typedef struct {
  void *pointer;
  kind kind;
  bool live;
} handle;

static handle handles[KINDS][SLOTS];
static problem data;
static optimum best;
static uint64_t seed;
static int results_checked;

static handle *pick(kind wanted) {
  return &handles[random_below(&seed, 8) ? wanted : random_below(&seed, KINDS)][random_below(&seed, SLOTS)];
}

static bool is(const handle *given, kind wanted) { return given->live && given->kind == wanted; }

static bool expect(int code, bool valid) {
  check_outcome(__FILE__, __LINE__, code, valid ? L0BNB_OK : L0BNB_BAD_HANDLE, "");
  return valid;
}

static void release(handle *given, kind as) {
  void *pointer = given->pointer;
  int code = as == MATRIX    ? l0bnb_matrix_free(pointer, &last_error)
             : as == OPTIONS ? l0bnb_options_free(pointer, &last_error)
             : as == JOB     ? l0bnb_job_free(pointer, &last_error)
             : as == PATH    ? l0bnb_path_free(pointer, &last_error)
                             : l0bnb_result_free(pointer, &last_error);
  if (expect(code, !pointer || is(given, as))) given->live = false;
}

static void keep(kind made, void *pointer) {
  handle *slot = &handles[made][random_below(&seed, SLOTS)];
  release(slot, made);
  *slot = (handle){pointer, made, pointer != NULL};
}

static void new_matrix(void) {
  l0bnb_matrix *matrix;
  if (random_below(&seed, 2)) {
    matrix = matrix_of(&data);
  } else {
    OK(import_array, table_node(&data, 0, N), &matrix);
  }
  keep(MATRIX, matrix);
}

static void new_options(void) { keep(OPTIONS, options_for(usual)); }

static void set_option(void) {
  handle *options = pick(OPTIONS);
  double threads = 1 + random_below(&seed, 3);
  expect(l0bnb_options_set_double(options->pointer, "threads", threads, &last_error), is(options, OPTIONS));
}

static void use_matrix(void) {
  handle *matrix = pick(MATRIX);
  l0bnb_matrix *products;
  expect(l0bnb_matrix_interactions(matrix->pointer, &products, &last_error), is(matrix, MATRIX));
  OK(l0bnb_matrix_free, products);
  const char *names[] = {"s", "t", "u", "v", "w", "x", "y", "z"};
  if (expect(l0bnb_matrix_set_names(matrix->pointer, names, P, &last_error), is(matrix, MATRIX)))
    check_holds(matrix->pointer, (double *)data.x, N, P);
}

static void start_job(void) {
  handle *matrix = pick(MATRIX), *options = pick(OPTIONS);
  if (!options->pointer) return;
  l0bnb_job *job;
  int32_t task = random_below(&seed, 2) ? L0BNB_SOLVE : L0BNB_GRIDSOLVE;
  int code = l0bnb_job_start(task, matrix->pointer, data.y, N, options->pointer, &job, &last_error);
  CHECK(expect(code, is(matrix, MATRIX) && is(options, OPTIONS)) == (job != NULL));
  keep(JOB, job);
}

static void touch_job(void) {
  handle *job = pick(JOB);
  expect(random_below(&seed, 2) ? l0bnb_job_interrupt(job->pointer, &last_error)
                                : l0bnb_job_wait(job->pointer, 1e-4, NULL, &last_error),
         is(job, JOB));
}

static void take_path(void) {
  handle *job = pick(JOB);
  l0bnb_path *path;
  if (expect(l0bnb_job_path(job->pointer, &path, &last_error), is(job, JOB))) keep(PATH, path);
}

static void take_result(void) {
  handle *path = pick(PATH);
  l0bnb_result *result;
  if (expect(l0bnb_path_result(path->pointer, 0, &result, &last_error), is(path, PATH))) keep(RESULT, result);
}

static void read_result(void) {
  handle *result = pick(RESULT);
  const char *selected[P];
  if (!expect(l0bnb_result_strings(result->pointer, "selected", selected, P, NULL, &last_error), is(result, RESULT)))
    return;
  CHECK(get_double(result->pointer, "lower_bound") <= best.objective * (1 + 1e-11));
  if (!has_status(result->pointer, "interrupted")) check_optimal(result->pointer, best);
  results_checked++;
}

static void free_any(void) {
  kind as = random_below(&seed, KINDS);
  release(pick(as), as);
}

static void free_all(void) {
  for (kind as = 0; as < KINDS; as++)
    for (int slot = 0; slot < SLOTS; slot++) release(&handles[as][slot], as);
}

TEST(random_call_sequences_do_as_the_header_says) {
  void (*const calls[])(void) = {new_matrix, new_options, set_option,  use_matrix,  start_job, start_job,
                                 touch_job,  take_path,   take_result, read_result, free_any};
  for (int sequence = 0; sequence < 10; sequence++) {
    data = make_problem(seed = sequence);
    best = enumerate(&data, usual);
    for (int step = 0; step < 1000; step++) calls[random_below(&seed, COUNT(calls))]();
    free_all();
    CHECK(unreleased == 0);
  }
  CHECK(results_checked > 200);
}
