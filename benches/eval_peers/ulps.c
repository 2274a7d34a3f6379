/* Reads pairs of doubles, an argument and a result. Prints the largest error in units in the last
 * place, against CALL in long double. */
#include <stdio.h>
#include <tgmath.h>

int main(void) {
    double pair[2];
    long double worst = 0;
    while (fread(pair, sizeof pair, 1, stdin)) {
        long double x = pair[0], truth = CALL;
        long double ulp = ldexpl(1, ilogb(fmax(fabs(truth), 0x1p-1022L)) - 52);
        long double error = fabs(pair[1] - truth) / ulp;
        if (isnan(error) || error > worst) worst = error;
    }
    printf("%Lf\n", worst);
    return 0;
}
