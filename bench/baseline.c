// The native yardstick: a plain particle loop with the linear shape, in double precision, which
// deposits the density only, for particles in random order. It has no field solve.
// Usage: baseline PARTICLES CELLS STEPS. Prints the nanoseconds per particle of each step.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static void step(int count, int cells, double *restrict x, double *restrict v,
                 const double *restrict w, const double *restrict kick, double *restrict density) {
  memset(density, 0, (cells + 2) * sizeof *density);
  for (int i = 0; i < count; i++) {
    int j = (int)x[i];
    double f = x[i] - j;
    double speed = v[i] + kick[j] + f * (kick[j + 1] - kick[j]);
    double position = x[i] + speed;
    if (position < 0) position += cells;
    if (position >= cells) position -= cells;
    v[i] = speed;
    x[i] = position;
    j = (int)position;
    f = position - j;
    density[j] += w[i] * (1 - f);
    density[j + 1] += w[i] * f;
  }
  density[0] += density[cells];
}

static double nanoseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return 1e9 * now.tv_sec + now.tv_nsec;
}

int main(int argc, char **argv) {
  if (argc != 4) return 2;
  int count = atoi(argv[1]), cells = atoi(argv[2]), steps = atoi(argv[3]);
  double *x = malloc(count * sizeof *x), *v = malloc(count * sizeof *v);
  double *w = malloc(count * sizeof *w);
  double *kick = malloc((cells + 2) * sizeof *kick), *density = malloc((cells + 2) * sizeof *density);
  for (int j = 0; j < cells + 2; j++) kick[j] = 1e-3 * sin(2 * M_PI * j / cells);
  for (int i = 0; i < count; i++) {
    x[i] = cells * drand48();
    v[i] = 0.3 * cos(2 * M_PI * x[i] / cells);
    w[i] = 1 + 0.5 * sin(2 * M_PI * x[i] / cells);
  }
  for (int s = 0; s < steps; s++) {
    double start = nanoseconds();
    step(count, cells, x, v, w, kick, density);
    printf("%g\n", (nanoseconds() - start) / count);
  }
  // The result is used, so that the compiler cannot drop the loop.
  return density[1] > 0 ? 0 : 1;
}
