/* The path sum of a Fibonacci graph with GMP, as a balanced product of 2x2 matrices.
 *
 * Reads the count of matrices, then "a b" for each vertex but the last, as decimal fractions.
 * Prints the seconds taken, leaving out reading and printing, and then the value. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <gmp.h>

/* The matrix entry/denominator. Fractions are reduced once, at the end. */
typedef struct {
    mpz_t entry[2][2], denominator;
} matrix;

static mpq_t (*weights)[2];

static void init(matrix *m) {
    mpz_inits(m->entry[0][0], m->entry[0][1], m->entry[1][0], m->entry[1][1], m->denominator, NULL);
}

static void clear(matrix *m) {
    mpz_clears(m->entry[0][0], m->entry[0][1], m->entry[1][0], m->entry[1][1], m->denominator, NULL);
}

/* The first rows and columns of the product of [[a, b], [1, 0]] over the vertices from..to. */
static void product(matrix *m, long from, long to, int rows, int columns) {
    if (to - from == 1) {
        mpq_ptr a = weights[from][0], b = weights[from][1];
        mpz_mul(m->denominator, mpq_denref(a), mpq_denref(b));
        mpz_mul(m->entry[0][0], mpq_numref(a), mpq_denref(b));
        mpz_mul(m->entry[0][1], mpq_numref(b), mpq_denref(a));
        mpz_set(m->entry[1][0], m->denominator);
        return;
    }
    matrix left, right;
    init(&left);
    init(&right);
    product(&left, from, (from + to) / 2, rows, 2);
    product(&right, (from + to) / 2, to, 2, columns);
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < columns; j++) {
            mpz_mul(m->entry[i][j], left.entry[i][0], right.entry[0][j]);
            mpz_addmul(m->entry[i][j], left.entry[i][1], right.entry[1][j]);
        }
    mpz_mul(m->denominator, left.denominator, right.denominator);
    clear(&left);
    clear(&right);
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(void) {
    long count;
    if (scanf("%ld", &count) != 1 || !(weights = malloc(count * sizeof *weights))) return 1;
    for (long v = 0; v < count; v++) {
        mpq_inits(weights[v][0], weights[v][1], NULL);
        if (gmp_scanf("%Qd %Qd", weights[v][0], weights[v][1]) != 2) return 1;
    }
    double start = now();
    matrix whole;
    mpq_t value;
    init(&whole);
    mpq_init(value);
    product(&whole, 0, count, 1, 1);
    mpz_swap(mpq_numref(value), whole.entry[0][0]);
    mpz_swap(mpq_denref(value), whole.denominator);
    mpq_canonicalize(value);
    printf("%.9f\n", now() - start);
    gmp_printf("%Qd\n", value);
    return 0;
}
