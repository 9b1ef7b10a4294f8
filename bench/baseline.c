// The native yardstick: the particle work of a 1D step with the linear shape and weights, in double
// precision, for particles in random order. It has no field solve. Its sizes are constants, and it
// pushes a block before depositing it, since either makes it faster.
// Usage: baseline STEPS. Prints the nanoseconds per particle of each step.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { CELLS = 512, PARTICLES = 3200 * CELLS, BLOCK = 512 };

// The padding keeps the three arrays at different offsets in a page.
static double x[PARTICLES + 24], v[PARTICLES + 24], w[PARTICLES];
static struct { double value, slope; } kicks[CELLS];
static struct { double left, right; } sums[CELLS];

static void push(int from, int to) {
  for (int i = from; i < to; i++) {
    int whole = (int)x[i], cell = whole & (CELLS - 1);
    v[i] += kicks[cell].value + (x[i] - whole) * kicks[cell].slope;
    double moved = x[i] + v[i];
    x[i] = moved + (moved < 0 ? CELLS : 0) - (moved >= CELLS ? CELLS : 0);
  }
}

static void deposit(int from, int to) {
  for (int i = from; i < to; i++) {
    int whole = (int)x[i], cell = whole & (CELLS - 1);
    double right = w[i] * (x[i] - whole);
    sums[cell].left += w[i] - right;
    sums[cell].right += right;
  }
}

static double nanoseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return 1e9 * now.tv_sec + now.tv_nsec;
}

int main(int argc, char **argv) {
  if (argc != 2) return 2;
  for (int i = 0; i < PARTICLES; i++) {
    x[i] = CELLS * drand48();
    v[i] = 0.4 * drand48() - 0.2;
    w[i] = 1 + drand48();
  }
  for (int cell = 0; cell < CELLS; cell++) {
    kicks[cell].value = 1e-4 * sin(2 * cell);
    kicks[cell].slope = 1e-4 * sin(2 * cell + 1);
  }
  for (int steps = atoi(argv[1]); steps > 0; steps--) {
    double start = nanoseconds();
    memset(sums, 0, sizeof sums);
    for (int first = 0; first < PARTICLES; first += BLOCK) {
      push(first, first + BLOCK);
      deposit(first, first + BLOCK);
    }
    printf("%g\n", (nanoseconds() - start) / PARTICLES);
  }
  // The result is used, so that the compiler cannot drop the loops.
  return sums[1].left > 0 ? 0 : 1;
}
