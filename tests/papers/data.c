/* On the public sparse matrices, the sparse method's bases are in total no denser than reduced
 * ones. The Trefethen matrices have no kernel, and are beyond the method. */
#include "tests/papers/papers.h"
#include "tests/support/cases.h"
#include "tools/formats/reader.h"

#include <dioph/verify.h>
#include <glob.h>
#include <string.h>

static size_t basis_nonzeros(dioph_options options, const dioph_matrix *a)
{
    dioph_context *ctx = context_with(options);
    dioph_result *result = dioph_result_new();
    CHECK_OK(dioph_kernel(ctx, result, a));
    if (options.method == DIOPH_METHOD_SPARSE) {
        dioph_claim claim;
        dioph_verdict verdict;
        dioph_claim_init(&claim, sizeof claim, result);
        CHECK_OK(dioph_verify_kernel(ctx, &verdict, &claim, a));
        CHECK(verdict.fault == DIOPH_FAULT_NONE);
    }
    const size_t count = count_nonzeros(dioph_result_part(result, DIOPH_PART_KERNEL));
    dioph_result_free(result);
    dioph_context_free(ctx);
    return count;
}

int main(void)
{
    glob_t files;
    CHECK(glob(data_path("sparse/*"), 0, NULL, &files) == 0);
    size_t sparse = 0, reduced = 0;
    const read_options options = {0};
    linear_system system = {0};
    for (size_t k = 0; k < files.gl_pathc; k++) {
        if (strstr(files.gl_pathv[k], "/trefethen_"))
            continue;
        describe("%s", files.gl_pathv[k]);
        reader *in = reader_open(files.gl_pathv[k], &options);
        CHECK(in && reader_next(in, &system) == READ_OK);
        sparse += basis_nonzeros((dioph_options){.method = DIOPH_METHOD_SPARSE}, system.a);
        reduced += basis_nonzeros((dioph_options){.flags = DIOPH_REDUCE}, system.a);
        reader_close(in);
    }
    describe("%zu nonzeros against %zu", sparse, reduced);
    CHECK(sparse > 0 && sparse <= reduced);
    system_release(&system);
    globfree(&files);
    return 0;
}
