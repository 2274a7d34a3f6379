/* Reads triples of doubles: two arguments and a result. Prints the largest error in units in the last
 * place, against CALL in long double. */
#include <stdio.h>
#include <tgmath.h>

int main(void) {
    double row[3];
    long double worst = 0;
    while (fread(row, sizeof row, 1, stdin)) {
        long double x = row[0], y = row[1], truth = CALL;
        if (isinf((double)truth) && row[2] == (double)truth) continue;
        long double ulp = ldexpl(1, ilogb(fmax(fabs(truth), 0x1p-1022L)) - 52);
        long double error = fabs(row[2] - truth) / ulp;
        if (isnan(error) || error > worst) worst = error;
    }
    printf("%Lf\n", worst);
    return 0;
}
