/* Long inputs, pipes, and files that go together. */
#include "tests/formats/render.h"
#include "tools/formats/json.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const read_options defaults = {.wants_b = true};

/* Numbers of every length, against GMP, in a batch far larger than the memory limit. */
static void test_random_batch(const char *start, const char *separator, const char *end)
{
    enum { N = 7, SEED = 5 };
    size_t count = scaled(4000), size;
    char *text;
    mpz_t entry, got;
    mpz_inits(entry, got, NULL);
    FILE *out = open_memstream(&text, &size);
    uint64_t state = SEED;
    for (size_t k = 0; k < count * N; k++) {
        random_mpz(entry, &state, 1 + random_next(&state) % 70);
        gmp_fprintf(out, "%s%Zd%s", k % N ? separator : start, entry, k % N == N - 1 ? end : "");
    }
    fclose(out);
    reader *in = reader_open_memory("batch", text, size, &(read_options){.max_memory = 1 << 16});
    linear_system system = {0};
    state = SEED;
    for (size_t k = 0; k < count * N; k++) {
        describe("%s entry %zu", start, k);
        CHECK(k % N || reader_next(in, &system) == READ_OK);
        random_mpz(entry, &state, 1 + random_next(&state) % 70);
        CHECK_OK(dioph_matrix_get_mpz(got, system.a, 0, k % N));
        CHECK(mpz_cmp(got, entry) == 0);
    }
    CHECK(reader_next(in, &system) == READ_END);
    reader_close(in);
    system_release(&system);
    mpz_clears(entry, got, NULL);
    free(text);
}

/* A row of mostly short words, with now and then one character replaced. */
static void write_rough_row(FILE *out, uint64_t *state, size_t count, const char *separator)
{
    static const char faults[] = " ,-+\t.x0]";
    char row[2048], *end = row;
    for (size_t j = 0; j < count; j++) {
        int64_t word = (int64_t)random_next(state) >> random_between(state, j == 50 ? 0 : 39, 63);
        end += sprintf(end, "%s%lld", j ? separator : "", (long long)word);
    }
    if (random_next(state) % 2)
        row[random_between(state, 0, end - row - 1)] = faults[random_next(state) % strlen(faults)];
    fputs(row, out);
}

static void compare_with_portable(const char *text, size_t size)
{
    reader *in = reader_open_memory("row", text, size, &(read_options){0});
    reader *twin = reader_open_memory("row", text, size, &(read_options){.portable = true});
    linear_system system = {0}, expected = {0};
    read_status status = reader_next(twin, &expected);
    CHECK(reader_next(in, &system) == status);
    CHECK(strcmp(reader_message(in), reader_message(twin)) == 0);
    CHECK(status != READ_OK || dioph_matrix_equal(system.a, expected.a));
    system_release(&system);
    system_release(&expected);
    reader_close(in);
    reader_close(twin);
}

/* Vector instructions give the same rows and the same complaints as the portable reader. */
static void test_vector_scan(void)
{
    static const char *const separators[] = {" ", "   ", ",", ", "};
    uint64_t state = 3;
    for (size_t round = 0; round < scaled(3000); round++) {
        size_t count = 1 + random_next(&state) % 70, size;
        bool commas = round % 4 >= 2;
        char *text;
        FILE *out = open_memstream(&text, &size);
        if (commas)
            fputs("{\"A\":[[", out);
        else
            fprintf(out, "1 %zu\n", count);
        write_rough_row(out, &state, count, separators[round % 4]);
        fputs(commas ? "]]}" : "", out);
        fclose(out);
        describe("%s", text);
        compare_with_portable(text, size);
        free(text);
    }
}

static void test_plain_rows_of_tables(void)
{
    static const reading cases[] = {
        {"matrix", "1;2;3\n-4;55;666\n7;8;-9;\n", "1 2 3;-4 55 666;7 8 -9"},
        {"matrix", "1,2,3\n4,5,6.0\n7, 8, 9\n", "1 2 3;4 5 6;7 8 9"},
        {"matrix t.tsv", "5\t2\t3\n\t4\t5\t6\n", "bad: row 2 has 4 cells"},
        {"matrix", "1,2,3\n4,5,6\n7,8\n", "bad: row 3 has 2 cells"},
    };
    CHECK_READINGS(cases);
}

static void test_million_digits(void)
{
    enum { DIGITS = 1000000 };
    char *text = malloc(DIGITS + 5);
    CHECK(text != NULL);
    memset(stpcpy(text, "1 1\n"), '9', DIGITS);
    reader *in = reader_open_memory("long", text, DIGITS + 4, &defaults);
    linear_system system = {0};
    mpz_t got, power;
    mpz_inits(got, power, NULL);
    CHECK(reader_next(in, &system) == READ_OK);
    CHECK_OK(dioph_matrix_get_mpz(got, system.a, 0, 0));
    mpz_ui_pow_ui(power, 10, DIGITS);
    mpz_sub(power, power, got);
    CHECK(mpz_cmp_ui(power, 1) == 0);
    mpz_clears(got, power, NULL);
    system_release(&system);
    reader_close(in);
    free(text);
}

static void test_long_equations_stay_sparse(void)
{
    enum { M = 2000 };
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    for (int i = 0; i < M; i++)
        fprintf(out, "x%d - 2 x%d = %d\n", i, i + 1, i);
    fclose(out);
    reader *in = reader_open_memory("chain", text, size, &defaults);
    linear_system system = {0};
    int64_t entry;
    CHECK(reader_next(in, &system) == READ_OK && dioph_matrix_is_sparse(system.a));
    CHECK_OK(dioph_matrix_get_i64(&entry, system.a, M - 1, M));
    CHECK(entry == -2 && strcmp(system.names[M], "x2000") == 0);
    system_release(&system);
    reader_close(in);
    free(text);
}

/* Sends one more byte each time that the reader is about to wait. */
typedef struct drip {
    int descriptor;
    const char *rest;
} drip;

static bool send_byte(void *data)
{
    drip *source = data;
    return *source->rest && write(source->descriptor, source->rest++, 1) == 1;
}

/* The pipe stays open, so a reader that looked past the system would be told to stop. */
static void test_pipe(const char *one_system)
{
    int ends[2], saved = dup(STDIN_FILENO);
    CHECK(pipe(ends) == 0 && dup2(ends[0], STDIN_FILENO) == STDIN_FILENO);
    reader *in = reader_open("-", &defaults);
    drip source = {ends[1], ""};
    reader_on_wait(in, send_byte, &source);
    linear_system system = {0};
    describe("%s", one_system);
    for (int round = 0; round < 3; round++) {
        source.rest = one_system;
        CHECK(reader_next(in, &system) == READ_OK && !*source.rest);
        check_matrix(system.a, "12 -3");
    }
    static const volatile sig_atomic_t stop = 1;
    reader_on_wait(in, NULL, NULL);
    reader_stop_on(in, &stop);
    check_reader(in, "limit: interrupted");
    system_release(&system);
    CHECK(dup2(saved, STDIN_FILENO) == STDIN_FILENO);
    CHECK(close(ends[0]) == 0 && close(ends[1]) == 0 && close(saved) == 0);
}

static void test_4ti2_project(void)
{
    static const char *const files[][2] = {{"p.mat", "2 3\n1 2 3\n4 5 6\n"},
                                           {"p.rhs", "1 2\n7 8\n"},
                                           {"p.ub", "1 3\n* 9 4\n"},
                                           {"p.sign", "1 3\n1 0 -1\n"},
                                           {"p.rel", "1 2\n= =\n"}};
    char folder[] = "formats-XXXXXX";
    CHECK(mkdtemp(folder) && chdir(folder) == 0);
    for (size_t i = 0; i < 5; i++)
        write_file(files[i][0], files[i][1]);
    describe("a 4ti2 project");
    check_reader(reader_open("p.mat", &(read_options){0}), "1 2 3;4 5 6");
    check_reader(reader_open("p.mat", &defaults), "1 2 3;4 5 6 = 7 8");
    check_reader(reader_open("p.mat", &(read_options){.wants_b = true, .wants_bounds = true}),
                 "1 2 3;4 5 6 = 7 8 from 0 * * to * 9 0");
    write_file("p.rel", "1 2\n= <\n");
    check_reader(reader_open("p.mat", &defaults), "bad: p.rel:2: entry 2: '<'");
    write_file("p.rhs", "1 3\n7 8 9\n");
    check_reader(reader_open("p.mat", &defaults), "bad: p.rhs:1: expected the size line '1 2'");
    check_reader(reader_open("absent", &defaults), "bad: absent: cannot open");
    check_reader(reader_open(".", &defaults), "bad: cannot read");
    for (size_t i = 0; i < 5; i++)
        CHECK(remove(files[i][0]) == 0);
    CHECK(chdir("..") == 0 && remove(folder) == 0);
}

static void test_vectors(void)
{
    static const reading cases[] = {
        {"b", "2 3\n", "2 3"},
        {"b", "2\n3\n", "2 3"},
        {"b", "2,3\n", "2 3"},
        {"b", "1 2\n5 6\n", "5 6"},
        {"b", "2 1\n5\n6\n", "5 6"},
        {"b", "rhs\n5\n6\n", "5 6"},
        {"b", "b = [5, 6]~", "5 6"},
        {"b", "{\"b\": [5, 6]}\n{\"b\": [7, 8]}\n", "5 6;7 8"},
        {"b", "[[1, 2, 3], [4, 5, 6]]", "1 4;2 5;3 6"},
        {"b", "2 2\n1 2\n3 4\n", "1 3;2 4"},
        {"b.rhs", "2 2\n1 2\n3 4\n", "1 2;3 4"},
        {"b", "%%MatrixMarket matrix array integer general\n2 1\n5\n6\n", "5 6"},
        {"b", "4 5 6\n", NULL},
        {"b", "1 2\n4 5 6\n", NULL},
    };
    dioph_matrix *out = dioph_matrix_new(0, 0);
    for (const reading *item = cases; item < cases + sizeof cases / sizeof *cases; item++) {
        reader *in = reader_open_memory(item->setting, item->text, strlen(item->text), &defaults);
        read_status status = reader_vectors(in, out, 2);
        describe("%s %s", item->text, reader_message(in));
        CHECK(status == (item->expected ? READ_OK : READ_BAD));
        if (item->expected)
            check_matrix(out, item->expected);
        reader_close(in);
    }
    dioph_matrix_free(out);
}

static void test_json_fields(void)
{
    static const char text[] = "\n{\"s\":\"solved\",\"ok\":true,\"c\":{\"k\":[[1,2],[3,4]]}}\n{}\n";
    char word[4];
    json_field inner = {.key = "k", .matrix = dioph_matrix_new(0, 0)};
    json_field fields[] = {{.key = "s", .text = word, .capacity = sizeof word},
                           {.key = "ok"},
                           {.key = "c", .members = &inner, .member_count = 1}};
    reader *in = reader_open_memory("answer", text, sizeof text - 1, &defaults);
    size_t line;
    CHECK(reader_json_object(in, &line, fields, 3) == READ_OK && line == 2);
    CHECK(strcmp(word, "sol") == 0 && fields[1].is_true && inner.present && inner.depth == 2);
    check_matrix(inner.matrix, "1 2;3 4");
    CHECK(reader_json_object(in, &line, fields, 3) == READ_OK);
    CHECK(!fields[0].present && !inner.present);
    CHECK(reader_json_object(in, &line, fields, 3) == READ_END);
    reader_close(in);
    dioph_matrix_free(inner.matrix);
}

void test_streams(void)
{
    test_random_batch("1 7\r\n", " ", "\r\n");
    test_random_batch("{\"A\":[[", ",", "]]}\n");
    test_random_batch("[[", "  ", "]]\n");
    test_vector_scan();
    test_plain_rows_of_tables();
    test_million_digits();
    test_long_equations_stay_sparse();
    test_pipe("1 2\n12 -3 4\n");
    test_pipe("1 2\r12 \xe2\x88\x92"
              "3 4\r");
    test_pipe("{\"A\": [[12, -3]]}\n");
    test_pipe("[[12, -3]]\n");
    test_pipe("12x - 3y = 4\n---\n");
    test_pipe("%%MatrixMarket matrix array integer general\n1 2\n12\n-3\n");
    test_4ti2_project();
    test_vectors();
    test_json_fields();
}
