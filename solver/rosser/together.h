/* MGRA on the tiny systems of a batch, one to a lane of the vectors. */
#ifndef DIOPH_SOLVER_ROSSER_TOGETHER_H
#define DIOPH_SOLVER_ROSSER_TOGETHER_H

#include "solver/core/group.h"

dioph_group_solver dioph_mgra_solve_group;

#endif
