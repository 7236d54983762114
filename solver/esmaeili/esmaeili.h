/* Esmaeili, "Short solutions for a linear Diophantine equation", with the second reduction of its
 * example. A system is solved one equation at a time, each in the parameters left by the last. */
#ifndef DIOPH_SOLVER_ESMAEILI_ESMAEILI_H
#define DIOPH_SOLVER_ESMAEILI_ESMAEILI_H

#include "solver/core/engine.h"

dioph_engine dioph_esmaeili_solve;

#endif
