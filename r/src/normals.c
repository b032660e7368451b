/* The normal draws of NumPy's legacy generator: MT19937 and Marsaglia's polar method. They give
 * gen_synthetic the toolkit's numbers for a seed, and leave R's own generator alone. */
#include <math.h>

#include "wrapper.h"

enum { WORDS = 624, LAG = 397 };

typedef struct generator {
  uint32_t state[WORDS];
  int at, has_spare;
  double spare;
} generator;

static uint32_t next_word(generator *g) {
  int i = g->at;
  g->at = (i + 1) % WORDS;
  uint32_t joined = (g->state[i] & 0x80000000u) | (g->state[g->at] & 0x7fffffffu);
  uint32_t word = g->state[i] = g->state[(i + LAG) % WORDS] ^ (joined >> 1) ^ (joined & 1 ? 0x9908b0dfu : 0);
  word ^= word >> 11;
  word ^= (word << 7) & 0x9d2c5680u;
  word ^= (word << 15) & 0xefc60000u;
  return word ^ (word >> 18);
}

/* Uniform on [-1, 1), from 53 bits. */
static double next_signed(generator *g) {
  uint64_t high = next_word(g) >> 5;
  uint64_t low = next_word(g) >> 6;
  return ldexp((double)(high << 26 | low), -52) - 1;
}

static double next_normal(generator *g) {
  g->has_spare = !g->has_spare;
  if (!g->has_spare) return g->spare;
  double u, v, radius2;
  do {
    u = next_signed(g);
    v = next_signed(g);
    radius2 = u * u + v * v;
  } while (radius2 >= 1 || radius2 == 0);
  double scale = sqrt(-2 * log(radius2) / radius2);
  g->spare = scale * u;
  return scale * v;
}

/* One matrix for each pair of dimensions in `shapes`, filled row by row from one stream. */
SEXP numpy_normals(SEXP seed, SEXP shapes) {
  generator g = {.state = {(uint32_t)Rf_asReal(seed)}};
  for (uint32_t i = 1; i < WORDS; i++) g.state[i] = 1812433253u * (g.state[i - 1] ^ (g.state[i - 1] >> 30)) + i;

  SEXP draws = PROTECT(Rf_allocVector(VECSXP, XLENGTH(shapes) / 2));
  for (R_xlen_t m = 0; m < XLENGTH(draws); m++) {
    int n = INTEGER_ELT(shapes, 2 * m), p = INTEGER_ELT(shapes, 2 * m + 1);
    double *values = REAL(SET_VECTOR_ELT(draws, m, Rf_allocMatrix(REALSXP, n, p)));
    for (R_xlen_t i = 0; i < n; i++) {
      R_CheckUserInterrupt();
      for (R_xlen_t j = 0; j < p; j++) values[i + j * n] = next_normal(&g);
    }
  }
  UNPROTECT(1);
  return draws;
}
