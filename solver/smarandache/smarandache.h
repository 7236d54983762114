/* Smarandache, "Integer algorithms to solve linear equations and systems". */
#ifndef DIOPH_SOLVER_SMARANDACHE_SMARANDACHE_H
#define DIOPH_SOLVER_SMARANDACHE_SMARANDACHE_H

#include "solver/core/engine.h"

/* The two algorithms for one equation. More equations give DIOPH_ERR_UNSUPPORTED. */
dioph_engine dioph_smarandache_division_solve, dioph_smarandache_congruence_solve;

/* The five for systems. */
dioph_engine dioph_smarandache_1_solve, dioph_smarandache_2_solve, dioph_smarandache_3_solve,
    dioph_smarandache_4_solve, dioph_smarandache_5_solve;

#endif
