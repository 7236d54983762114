/* One instruction set's table. The includer picks the vector, and defines TABLE and its planners.
 */
#include "kernels/rosser/reals.h"
#include "kernels/rosser/replay_impl.h"

#include <string.h>

#include "kernels/rosser/lanes_impl.h"

#define REAL float
#define REALS floats
#define UNIT DIOPH_FLOAT_UNIT
#include "kernels/rosser/slab_impl.h"

#define REAL double
#define REALS doubles
#define UNIT DIOPH_DOUBLE_UNIT
#include "kernels/rosser/slab_impl.h"

static void widen(const dioph_slab *out, const dioph_slab *slab)
{
    const size_t length = dioph_round_up(slab->length, DIOPH_LANES);
    for (size_t j = 0; j <= slab->n; j++) {
        const float *from = column_floats(slab, j, slab->n);
        double *to = column_doubles(out, j, slab->n);
        for (size_t i = 0; i < length; i += VECTOR_LANES)
            *(doubles *)(to + i) = load_floats(from + i) * (DIOPH_DOUBLE_UNIT / DIOPH_FLOAT_UNIT);
    }
}

const dioph_rosser_kernels TABLE = {
    .plan_i64 = PLAN_I64,
    .orient_i64 = orient_i64,
    .replay_i64 = replay_i64,
    .replay_i128 = replay_i128,
    .floats = {start_identity_floats, start_images_floats, project_floats, replay_floats,
               export_floats, PLAN_ON_FLOATS},
    .doubles = {start_identity_doubles, start_images_doubles, project_doubles, replay_doubles,
                export_doubles, PLAN_ON_DOUBLES},
    .widen = widen,
    .solve_lanes = solve_lanes,
};
