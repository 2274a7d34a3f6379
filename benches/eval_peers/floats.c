/* The f64 peers: an expression compiled by gcc, and a loop that only reads the inputs.
 *
 * Takes the variables, the points and the distance between columns. Prints the sum of the results,
 * and the seconds that each peer needs for all points. "expression.h" defines the body. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

typedef double half_line __attribute__((vector_size(32)));

static long variables, points, stride;
static double *inputs, *results;
static volatile double sink;

static void evaluate(void) {
    const double *x = inputs;
    double *result = results;
    const long count = points, step = stride;
#pragma GCC ivdep
    for (long i = 0; i < count; i++) {
#include "expression.h"
    }
}

/* One core may draw more from memory with several streams than with one. */
static inline void read_in_streams(int streams) {
    const half_line *halves = (const half_line *)inputs;
    const long length = variables * stride / 4 / streams;
    half_line sums[4][2] = {0};
    for (long i = 0; i + 1 < length; i += 2)
        for (int s = 0; s < streams; s++) {
            sums[s][0] += halves[s * length + i];
            sums[s][1] += halves[s * length + i + 1];
        }
    for (int s = 0; s < streams; s++)
        for (int lane = 0; lane < 4; lane++) sink += sums[s][0][lane] + sums[s][1][lane];
}

static void read_one(void) { read_in_streams(1); }
static void read_four(void) { read_in_streams(4); }

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

static double fastest(void (*volatile work)(void)) {
    double best = INFINITY, start = now();
    for (int runs = 0; runs < 3 || now() - start < 0.2; runs++) {
        double before = now();
        work();
        best = fmin(best, now() - before);
    }
    return best;
}

int main(int count, char **arguments) {
    if (count != 4) return 2;
    variables = atol(arguments[1]), points = atol(arguments[2]), stride = atol(arguments[3]);
    inputs = aligned_alloc(64, variables * stride * sizeof(double));
    results = aligned_alloc(64, stride * sizeof(double));
    if (!inputs || !results) return 1;
    for (long i = 0; i < variables * stride; i++) inputs[i] = 0.25 + i % 127 / 256.0;

    double compiled = fastest(evaluate), sum = 0;
    double in_order = fastest(read_one), interleaved = fastest(read_four);
    for (long i = 0; i < points; i++) sum += results[i];
    printf("%.17g %.9f %.9f %.9f\n", sum, compiled, in_order, interleaved);
    return 0;
}
