/* Every public data file reads, with the rank on record, or is refused as its index says. */
#include "tests/support/cases.h"
#include "tools/formats/reader.h"

#include <flint/nmod_mat.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LARGEST_RANKED = 500 };

/* No matrix of the collection loses rank modulo this prime. */
static size_t rank_modulo_prime(const dioph_matrix *a)
{
    const unsigned long prime = 1000000007;
    size_t rows = dioph_matrix_rows(a), cols = dioph_matrix_cols(a);
    nmod_mat_t residues;
    mpz_t entry;
    mpz_init(entry);
    nmod_mat_init(residues, (slong)rows, (slong)cols, prime);
    for (size_t i = 0; i < rows; i++) {
        for (size_t j = 0; (j = dioph_matrix_next_nonzero(a, i, j)) < cols; j++) {
            CHECK_OK(dioph_matrix_get_mpz(entry, a, i, j));
            nmod_mat_entry(residues, i, j) = mpz_fdiv_ui(entry, prime);
        }
    }
    size_t rank = (size_t)nmod_mat_rank(residues);
    nmod_mat_clear(residues);
    mpz_clear(entry);
    return rank;
}

static void check_file(const char *name, const char *answer)
{
    reader *in =
        reader_open(data_path(name), &(read_options){.wants_b = true, .wants_bounds = true});
    linear_system system = {0};
    read_status status = reader_next(in, &system);
    describe("%s: %s", name, reader_message(in));
    if (strstr(answer, "refuse")) {
        CHECK(status == READ_BAD && strstr(reader_message(in), "is a fraction"));
    } else if (strstr(name, "mip/")) {
        CHECK(status == READ_MODEL);
    } else {
        CHECK(status == READ_OK);
        CHECK(!strstr(answer, "count") || system.has_b);
        CHECK(!strstr(name, "sparse/") || dioph_matrix_is_sparse(system.a));
        if (strncmp(answer, "rank ", 5) == 0 && dioph_matrix_rows(system.a) <= LARGEST_RANKED)
            CHECK(rank_modulo_prime(system.a) == strtoul(answer + 5, NULL, 10));
        if (strstr(name, ".jsonl"))
            CHECK(reader_next(in, &system) == READ_OK);
        status = reader_next(in, &system);
        describe("%s: %s", name, reader_message(in));
        CHECK(status == READ_END);
    }
    system_release(&system);
    reader_close(in);
}

int main(void)
{
    FILE *index = fopen(data_path("INDEX.tsv"), "r");
    char line[1024];
    size_t count = 0;
    CHECK(index && fgets(line, sizeof line, index));
    while (fgets(line, sizeof line, index)) {
        char *answer = line + strcspn(line, "\t");
        *answer++ = '\0';
        answer[strcspn(answer, "\t")] = '\0';
        if (!strstr(line, "LICENSE")) {
            check_file(line, answer);
            count++;
        }
    }
    CHECK(fclose(index) == 0 && count > 100);
    flint_cleanup();
    return 0;
}
