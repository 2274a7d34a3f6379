/* Prints the nanoseconds that one call of generated code takes, on points that stay in the cache. */

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { POINTS = 32, TRIALS = 200 };

/* A trial is made long enough that reading the clock does not count. */
static const double SHORTEST_TRIAL = 1e5;

extern const char *const pathsum_variables[];

#if OUTPUTS == 1
double pathsum(const double *values);
#define RUN(values, outputs) (*(outputs) = pathsum(values))
#else
void pathsum(const double *values, double *outputs);
#define RUN(values, outputs) pathsum(values, outputs)
#endif

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return 1e9 * (double)time.tv_sec + (double)time.tv_nsec;
}

static double trial(const double *values, size_t variables, long rounds) {
    static double outputs[OUTPUTS];
    const double started = now();
    for (long round = 0; round < rounds; round++)
        for (size_t point = 0; point < POINTS; point++) RUN(values + point * variables, outputs);
    return now() - started;
}

int main(void) {
    size_t variables = 0;
    while (pathsum_variables[variables]) variables++;
    double *values = malloc((POINTS * variables + 1) * sizeof(double));
    if (!values) return 1;
    for (size_t at = 0; at < POINTS * variables; at++) values[at] = 0.5 + rand() / (double)RAND_MAX;

    long rounds = 1;
    trial(values, variables, rounds);
    while (trial(values, variables, rounds) < SHORTEST_TRIAL) rounds *= 2;
    double least = trial(values, variables, rounds);
    for (int count = 1; count < TRIALS; count++) {
        const double time = trial(values, variables, rounds);
        if (time < least) least = time;
    }
    printf("%f\n", least / (double)(rounds * POINTS));
    free(values);
    return 0;
}
