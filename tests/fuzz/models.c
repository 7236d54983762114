/* The bytes as a model, and as a solver's answer. Whatever reformulate writes, it reads again. */
#include "tests/fuzz/fuzz.h"
#include "tools/models/model.h"

#include <string.h>

static const read_options options = {.max_dimension = 100};

/* `out` and `map` must be freed. */
static bool reformulate(model_report *report, char **out, char **map, const char *out_name,
                        const void *data, size_t size)
{
    size_t out_size, map_size;
    FILE *model_file = open_memstream(out, &out_size), *map_file = open_memstream(map, &map_size);
    dioph_context *ctx = dioph_context_new();
    dioph_context_set_options(ctx, &(dioph_options){sizeof(dioph_options), .flags = DIOPH_REDUCE});
    reader *in = reader_open_memory("input", data, size, &options);
    read_status status = model_reformulate(report, ctx, model_file, out_name, map_file, in);
    REQUIRE(*report->message);
    reader_close(in);
    dioph_context_free(ctx);
    fclose(model_file);
    fclose(map_file);
    return status == READ_OK && !report->infeasible;
}

static read_status read_for_search(model_report *report, const void *data, size_t size)
{
    reader *in = reader_open_memory("input", data, size, &options);
    linear_system system = {0};
    read_status status = model_read_system(report, &system, in);
    REQUIRE(status != READ_OK || dioph_matrix_cols(system.b) == dioph_matrix_rows(system.a));
    system_release(&system);
    reader_close(in);
    return status;
}

static FILE *file_with(char path[32], const void *data, size_t size)
{
    FILE *file = tmpfile();
    REQUIRE(file && fwrite(data, 1, size, file) == size && fflush(file) == 0);
    snprintf(path, 32, "/dev/fd/%d", fileno(file));
    return file;
}

static void read_as_answer(const uint8_t *data, size_t size)
{
    static const char map[] =
        "{\"column\":\"y1\",\"integer\":true}{\"column\":\"z\"}"
        "{\"variable\":\"x\",\"constant\":1,\"columns\":[1,2],\"coefficients\":[3,1]}";
    char map_path[32], answer_path[32];
    FILE *files[] = {file_with(map_path, map, sizeof map - 1), file_with(answer_path, data, size),
                     fopen("/dev/null", "w")};
    model_report report;
    REQUIRE(model_map_back(&report, files[2], true, map_path, answer_path) == READ_OK ||
            *report.message);
    for (size_t i = 0; i < 3; i++)
        fclose(files[i]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    model_report report;
    char *out, *map;
    if (reformulate(&report, &out, &map, size % 2 ? "out.lp" : "out.mps", data, size))
        REQUIRE(read_for_search(&report, out, strlen(out)) == READ_OK ||
                strstr(report.message, "continuous"));
    free(out);
    free(map);
    read_for_search(&report, data, size);
    read_as_answer(data, size);
    return 0;
}
