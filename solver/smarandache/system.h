/* The paper's system of equations and statements, as a tableau. There is a column for each current
 * variable and a last one of constants. The first m rows are the equations, with all terms on the
 * left; the other n rows are the statements that give the original unknowns. Substituting for a
 * variable everywhere is then a column operation. An eliminated variable leaves a zero column, and
 * a removed equation a zero row. */
#ifndef DIOPH_SOLVER_SMARANDACHE_SYSTEM_H
#define DIOPH_SOLVER_SMARANDACHE_SYSTEM_H

#include "solver/tableau/tableau.h"

typedef struct dioph_equations {
    dioph_tableau *t;
    size_t m, n;
    size_t *main;   /* algorithms 3 and 5: each equation's main variable, or n */
    size_t changed; /* the one column that has changed since the last search for remainders, or n */
} dioph_equations;

/* A coefficient; `row` is m when there is none. */
typedef struct dioph_place {
    size_t row, column;
} dioph_place;

/* The coefficient of least nonzero magnitude; of several, the first by variable, then equation. */
dioph_place dioph_smarandache_least(const dioph_equations *e);

/* Divides each equation by the gcd of its coefficients. *solvable becomes false when a constant is
 * no multiple of that gcd, a zero one included. */
DIOPH_MUST_CHECK dioph_status dioph_smarandache_simplify(dioph_equations *e, bool *solvable);

/* x_j = t - (sum of q_k x_k) + q: the other terms of the pivot's equation become their remainders
 * modulo the pivot. The rounding applies to the coefficients and to the right-hand side. */
DIOPH_MUST_CHECK dioph_status dioph_smarandache_divide(dioph_equations *e, dioph_place pivot,
                                                       dioph_rounding rounding);

/* Finds the least nonzero remainder of a coefficient modulo another of its equation, and leaves it
 * in the first one's place. No coefficient is 1 or -1, and the equations are simplified. */
DIOPH_MUST_CHECK dioph_status dioph_smarandache_least_remainder(dioph_equations *e,
                                                                dioph_place *remainder);

/* Solves an equation for a variable whose coefficient is 1 or -1, and substitutes the value. */
DIOPH_MUST_CHECK dioph_status dioph_smarandache_eliminate(dioph_equations *e, dioph_place unit);

/* Solves over the rationals: each equation is left with one main variable, which no other has. */
DIOPH_MUST_CHECK dioph_status dioph_smarandache_solve_rationally(dioph_equations *e);

/* Writes each main variable as an integer part and a proper fraction, for as long as its equation
 * alone has it. The fraction's value takes the variable's place. */
DIOPH_MUST_CHECK dioph_status dioph_smarandache_split(dioph_equations *e);

#endif
