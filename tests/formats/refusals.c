/* Ambiguous, faulty and oversized input. Each flag that a message names is shown to settle it. */
#include "tests/formats/render.h"

#include <stdlib.h>
#include <string.h>

#define MARKET "%%MatrixMarket matrix "

static const struct ambiguity {
    const char *text, *refusal, *flag, *settled;
} ambiguities[] = {
    {"1 2\n1,234 5 6\n",
     "bad: input:2: row 1, column 1: '1,234' is ambiguous: --decimal-mark point",
     "decimal-mark=point", "1234 5 = 6"},
    {"x;b\n1,000;5\n", "bad: --decimal-mark comma", "decimal-mark=comma", "1 = 5 for x"},
    {"x;b\n1.000;5\n", "bad: --decimal-mark comma", "decimal-mark=comma", "1000 = 5 for x"},
    {"x\tb\n1.000\t5\n", "bad: --decimal-mark point", "decimal-mark=point", "1 = 5 for x"},
    {"1,234\n5,678\n", "bad: --delimiter comma", "delimiter=comma", "1;5 = 234 678"},
    {"1,234\n5,678\n", "bad: --decimal-mark point", "decimal-mark=point matrix", "1234;5678"},
    {"1,234x = 5\n", "bad: --decimal-mark point", "decimal-mark=point", "1234 = 5 for x"},
    {"5,1.23457E+18\n", "bad: --exponents exact", "exponents=exact", "5 = 1234570000000000000"},
    {"[[1.23457e+06]]", "bad: --exponents exact", "exponents=exact", "1234570"},
    {"3d+2e+1f=7", "bad: --exponents exact", "exponents=exact", "3 20 = 7 for d,f"},
    {"e1 + 2e2 = 7", "bad: --exponents exact", "exponents=exact", "1 = -193 for e1"},
    {"4,,3\n4,5,6\n", "bad: input:1: row 1, column 2: the cell is empty; --empty-cells zero",
     "empty-cells=zero", "4 0;4 5 = 3 6"},
    {"4,2,\n4,5,6\n", "bad: --empty-cells zero", "empty-cells=zero", "4 2;4 5 = 0 6"},
    {",2,3\n4,5,6\n", "bad: --empty-cells zero", "empty-cells=zero", "0 2;4 5 = 3 6"},
    {"x,y,b\n1,2,\n4,5,\n", "bad: --empty-cells zero", "empty-cells=zero", "1 2;4 5 = 0 0 for x,y"},
    {"x,y,b\n,2,3\n,5,6\n", "bad: --empty-cells zero", "empty-cells=zero", "0 2;0 5 = 3 6 for x,y"},
    {"2\t2\n1\t2\n3\t4\n", "bad: --format plain", "format=plain", "1 2;3 4"},
    {"2\t2\n1\t2\n3\t4\n", "bad: --format tsv", "format=tsv", "2;1;3 = 2 2 4"},
    {"2 3\n4 5\n6 7\n", "bad: --format rows", "format=rows", "2;4;6 = 3 5 7"},
    {"1 2\n3 4 \n-5 6\n", "bad: --format rows", "format=rows", "1;3;-5 = 2 4 6"},
    {"1,2\n3,4,5\n", "bad: --format plain", "format=plain", "3 4 = 5"},
    {"2 2 3\n1 1 5\n1 2 6\n2 2 7\n", "bad: --format matrixmarket", "format=matrixmarket",
     "5 6;0 7"},
    {"1,2,b\n3,4,5\n", "bad: --header yes", "header=yes", "3 4 = 5 for 1,2"},
    {",0,1\n0,4,5\n1,6,7\n", "bad: --header yes", "header=yes", "4;6 = 5 7 for 0"},
    {"x,y,b\nkg,m,s\n3,4,5\n", "bad: --header yes", "header=yes", "3 4 = 5 for x,y"},
    {"p,q,r\nx,y,b\n3,4,5\n", "bad: --skip-lines 1", "skip-lines=1", "3 4 = 5 for x,y"},
    {"x,y,b\n1,234,5,6\n", "bad: --header no", "header=no", "1 234 5 = 6"},
    {"x,x,b\n3,4,5\n", "bad: --header no", "header=no", "3 4 = 5"},
    {"one,3,4\n", "bad: --row-labels yes", "row-labels=yes", "3 = 4"},
    {"b,x,y\n3,4,5\n", "bad: --last-column", "last-column=b", "3 4 = 5 for b,x"},
    {"1 2\n1\xc2\xa0"
     "234 5\n",
     "bad: --delimiter space", "delimiter=space", "1 234 = 5"},
};

static const reading faults[] = {
    {"", "", "bad: empty"},
    {"", "# only a comment\n", "bad: empty"},
    {"", "hello world\n", "bad: no equation"},
    {"t.csv", "x,y,b\n", "bad: no row of numbers"},
    {"", "\x1f\x8b\x08\x01", "bad: compressed"},
    {"", "PK\3\4", "bad: workbook"},
    {"encoding=nonsense", "1 1\n1 1\n", "bad: encoding 'nonsense'"},
    {"", "Minimize\n obj: x\n", "bad: LP model"},
    {"", "* c\nNAME  p\nROWS\n", "bad: MPS model"},
    {"", "1 1\n2 3\n2 2\n1 2 3\n4 5\n", "2 = 3 | bad: input:5: row 2 has 2 numbers"},
    {"", "1 1\r\n2 3\r\n2 2\r\n1 2 3\r\n", "2 = 3 | bad: input:4: the input ends after 1 of the 2"},
    {"", "1 2\n1 2 3\n4 5 6\n", "bad: input:3: there are more rows"},
    {"", "1 2\n1 2 3\n1 x\n4 5 6\n", "1 2 = 3 | bad: input:3: expected a size line"},
    {"", "1 2\n1 2 3\n-1 2\n4 5 6\n", "1 2 = 3 | bad: input:3: expected a size line"},
    {"", "1 2\n1 2.5 3\n", "bad: input:2: row 1, column 2: '2.5' is a fraction"},
    {"", "1 2\n1 1/0 3\n", "bad: divides by zero"},
    {"", "1 2\n1 0x10 3\n", "bad: '0x10' is not a number"},
    {"", "1 2\n1 2-3\n", "bad: '2-3' is not a number"},
    {"", "1 2\n1 - 3\n", "bad: '-' is not a number"},
    {"", "1 2\n1 12,34,56 3\n", "bad: is not a number"},
    {"bounds", "1 2\n1 2 3\nBOUNDS 3\n1 1 1\n", "bad: expected 'BOUNDS 2'"},
    {"bounds", "1 2\n1 2 3\nBOUNDS 2\n1\n", "bad: BOUNDS has 1 numbers"},
    {"p.mat", "2 2\n1\n2 3 4 5\n", "bad: more than the 2 x 2"},
    {"", "x,y,b\nNaN,2,3\n4,5,6\n", "bad: input:2: row 1, column 1: 'NaN'"},
    {"", "#DIV/0!,2,3\n4,5,6\n", "bad: '#DIV/0!' is not"},
    {"", "4,5,6\n#N/A,2,3\n", "bad: '#N/A' is not"},
    {"", "abc,2,3\n4,5,6\n", "bad: 'abc' is not"},
    {"", "4,5,6\nfoo,bar,baz\n", "bad: 'foo' is not"},
    {"", "4,5,6\nsee the note\n7,8,9\n", "bad: input:2:"},
    {"", "4,5,6\nTotal,5,6\n", "bad: 'Total' is not"},
    {"", "4,5,6\n7,8\n", "bad: row 2 has 2 cells"},
    {"", "4,(5),6\n", "bad: starts with a minus"},
    {"", "4,abc\n", "bad: 'abc' is not"},
    {"", "x*y = 1", "bad: product of unknowns"},
    {"", "x y = 1", "bad: product of unknowns"},
    {"", "x^2 = 1", "bad: power"},
    {"", "x² = 1", "bad: power"},
    {"", "1/x = 1", "bad: division by an unknown"},
    {"", "x/0 = 1", "bad: division by zero"},
    {"", "x(1) = 1", "bad: function"},
    {"", "x = 1\n5x + 3y\n", "bad: input:2: expected an operator or '='"},
    {"", "x = 1\nx + y z w = 2\n", "bad: input:2:"},
    {"", "x = 1\nNote: x = 3\n", "bad: needs a #"},
    {"", "x = 1\ny\n", "bad: input:2:"},
    {"", "x = 1\nnumber of cats = 2\ny = 3\n", "bad: input:2: this is not an equation"},
    {"", "x = 1\nnumber of cats - x = 2\n", "bad: input:2:"},
    {"", "x + y = 3 (2)", "bad: the equation's number"},
    {"", "x = 50%", "bad: column 7"},
    {"", "x = 7 % 3", "bad: column 7"},
    {"", "1 2\n1 2 3\none two\n4 5 6\n", "1 2 = 3 | bad: input:4: expected a size"},
    {"", "1 1\n2 3\none three\n4 5 6 7\n1 1\n2 3\n", "2 = 3 | bad: input:4: these numbers"},
    {"a.mtx", "2 1\n5\n6\n", "bad: banner is missing"},
    {"", "x = y = 1", "bad: column 7"},
    {"", "2 3x = 1", "bad: column 3"},
    {"", "x + = 1", "bad: expected a number or an unknown"},
    {"", "x ≤ 1", "bad: inequality"},
    {"", "x = 1 (mod 0)", "bad: positive integer"},
    {"", "{\"A\": [[1, 2], [3]]}", "bad: A: row 2 has 1 entries"},
    {"", "{\"A\": [[1, 2]], \"b\": [1, 2]}", "bad: b has 2 entries"},
    {"", "{\"A\": [[1, 2]], \"upper\": [1]}", "bad: upper has 1 entries"},
    {"", "{\"A\": [[1, 2]], \"upper\": [1, \"-inf\"]}", "bad: upper, entry 2"},
    {"", "{\"A\": [[1, null]]}", "bad: A, row 1, column 2: 'null'"},
    {"", "{\"A\": [[1 2]]}", "bad: expected ','"},
    {"", "{\"A\": [[1,,2]]}", "bad: expected a number"},
    {"", "{\"A\": [[[1]]]}", "bad: deeper"},
    {"", "{\"A\": [[1]], \"A\": [[2]]}", "bad: twice"},
    {"", "{\"A\": [[1]]}\n{\"a\": [[1]]}", "1 | bad: input:2: the object has no key"},
    {"", "{\"A\": [[1]]}\n{\"A\": [[1]", "1 | bad: ends before"},
    {"", "[{\"A\": [[1]]},", "1 | bad: ends before"},
    {"", "[[1, 2, ..., 9]]", "bad: '...'"},
    {"", "[[1,234 5]]", "bad: both commas and blanks"},
    {"", "[[1 1,234]]", "bad: both commas and blanks"},
    {"", "[[1, 2]].T", "bad: after the matrix"},
    {"", "[[1, 1/2]]", "bad: row 1, column 2: '1/2' is a fraction"},
    {"", "[[1 2] [3 4]]\n[5 6]\n", "1 2;3 4 | bad: right-hand side"},
    {"", "A = [[1, 2]]\nb = [1, 2]\n", "bad: vector of 1"},
    {"", MARKET "coordinate integer general\n2 2 1\n3 1 5\n",
     "bad: input:3: (3, 1) is not a position"},
    {"", MARKET "coordinate integer general\n2 2 1\n0 1 5\n", "bad: start at 1"},
    {"", MARKET "coordinate integer general\n2 2 2\n1 1 5\n", "bad: ends after 1 of 2"},
    {"", MARKET "coordinate integer general\n2 2 1\n1 1 5\n2 2 5\n", "bad: more entries"},
    {"", MARKET "coordinate integer symmetric\n2 2 2\n1 2 5\n2 1 5\n", "bad: both sides"},
    {"", MARKET "coordinate integer skew-symmetric\n2 2 1\n1 1 5\n", "bad: diagonal"},
    {"", MARKET "coordinate complex general\n1 1 1\n1 1 5 1\n", "bad: imaginary"},
    {"", MARKET "array real general\n2 1\n1\n.5\n", "bad: row 2, column 1: '.5' is a fraction"},
    {"", MARKET "array pattern general\n", "bad: expected '%%MatrixMarket"},
    {"", "2 2 M\n1 1 5\n", "bad: closing line"},
};

static const reading limits[] = {
    {"", "1000000000 1000000000\n1 2 3\n", "limit: --max-dimension"},
    {"", "99999999999999999999999 1\n", "limit: --max-dimension"},
    {"", "1000000000 1000000000 M\n0 0 0\n", "limit: --max-dimension"},
    {"", MARKET "coordinate integer general\n1000000000 1000000000 0\n", "limit: --max-dimension"},
    {"", MARKET "coordinate integer general\n2 2 1000000000000\n", "bad: ends after 0"},
    {"", MARKET "array integer general\n1000000 1000000\n", "limit: --max-memory"},
    {"", "1000000 1000000\n1 2 3\n", "limit: --max-memory"},
    {"max-memory=100T", "1000000 1000000\n1 2 3\n", "bad: row 1 has 3"},
    {"", "1 1\n1e999999999999999999999 1\n", "limit: --max-digits"},
    {"", "2^99999999 x = 1", "limit: --max-digits"},
    {"max-dimension=2", "[[1, 2, 3]]", "limit: --max-dimension"},
    {"max-dimension=3", "[[1, 2, 3]]", "1 2 3"},
    {"max-digits=3", "1 1\n1234 1\n", "limit: --max-digits"},
    {"max-digits=4", "1 1\n1234 1\n", "1234 = 1"},
    {"max-depth=2", "(((x))) = 1", "limit: --max-depth"},
    {"max-depth=3", "(((x))) = 1", "1 = 1 for x"},
    {"max-depth=2", "{\"k\": [[0]], \"A\": [[1]]}", "limit: --max-depth"},
    {"max-depth=3", "{\"k\": [[0]], \"A\": [[1]]}", "1"},
};

static void check_repeated(const char *setting, const char *start, char fill, const char *expected)
{
    enum { SIZE = 100000 };
    char *text = malloc(SIZE);
    CHECK(text != NULL);
    memset(text, fill, SIZE);
    for (size_t i = 0; start[i]; i++)
        text[i] = start[i];
    check_bytes(setting, text, SIZE, expected);
    free(text);
}

static void test_flags_reject_nonsense(void)
{
    for (const read_flag *flag = read_flags; flag->name; flag++) {
        read_options options = {0};
        describe("--%s", flag->name);
        CHECK(flag->set(&options, "") != NULL);
        CHECK(strcmp(flag->name, "encoding") == 0 || flag->set(&options, "-1x") != NULL);
    }
}

void test_refusals(void)
{
    for (size_t i = 0; i < sizeof ambiguities / sizeof *ambiguities; i++) {
        const struct ambiguity *item = &ambiguities[i];
        check_bytes("", item->text, strlen(item->text), item->refusal);
        check_bytes(item->flag, item->text, strlen(item->text), item->settled);
    }
    CHECK_READINGS(faults);
    CHECK_READINGS(limits);
    check_repeated("", "1 1\n2 3\n", '\0', "2 = 3 | bad: input:3: a zero byte");
    check_repeated("", "x = ", '(', "limit: --max-depth");
    check_repeated("max-depth=1G", "x = ", '(', "limit: --max-depth");
    check_repeated("", "{\"k\": ", '[', "limit: --max-depth");
    check_repeated("max-memory=64K", "1 1\n1 ", '1', "limit: --max-memory");
    test_flags_reject_nonsense();
}
