// Checks any contender's answer, with FLINT and outside the timing.
#pragma once

#include "systems.hpp"

// What is worked out once for an input and serves every contender.
struct Reference {
    std::vector<size_t> free_columns; // outside a column rank profile of the input
    mp_limb_t kernel_minor = 0;       // a whole kernel's minor on them, modulo a prime, up to sign
    Matrix hermite;
    Matrix smith;
};

Reference make_reference(Job job, const Matrix &input);

// Null for a right and complete answer, else the fault. `delta` is the LLL parameter that the
// contender promises for Job::Reduce.
const char *answer_fault(Job job, const Matrix &input, const Reference &reference,
                         const Matrix &answer, double delta);
