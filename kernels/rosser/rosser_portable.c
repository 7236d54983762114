#include "kernels/rosser/rosser.h"
#include "kernels/vector.h"

#define ALWAYS_MULTIPLY(length) false
#include "kernels/rosser/replay_impl.h"

const dioph_rosser_kernels dioph_rosser_portable = {dioph_plan_tree_i64, orient_i64, replay_i64,
                                                    replay_i128};
