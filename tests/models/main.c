#include "tests/models/harness.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define LP(objective, rows, rest)                                                                  \
    "Minimize\n obj: " objective "\nSubject To\n " rows "\n" rest "\nEnd\n"

static const char mps_rules[] =
    "NAME t\nOBJSENSE\n    MAX\nROWS\n N  cost\n E  sum\n L  cap\nCOLUMNS\n"
    " M1 'MARKER' 'INTORG'\n"
    " 1st cost 1 sum 1\n end cost 5 sum 1\n e1 cost 2 sum 1\n e1 cap 1\n"
    " M2 'MARKER' 'INTEND'\n"
    "RHS\n RHS sum 9 cap 4\nRANGES\n R cap 2\n"
    "BOUNDS\n LO B 1st 1\n UP B e1 1e30\nENDATA\n";

static void check_optimum(const char *text, double expected, const char *point)
{
    for (int mps = 0; mps < 2; mps++) {
        const char *name = mps ? "out.mps" : "out.lp";
        model_report report;
        double optimum;
        CHECK(reformulate_text(&report, text, name) == READ_OK && solve_file(&optimum, name));
        CHECK(fabs((strstr(report.message, "negated") ? -optimum : optimum) - expected) < 1e-6);
        CHECK(strcmp(map_back("out.sol", true), point) == 0);
        CHECK(strcmp(map_back("out.txt", true), point) == 0);
    }
}

static void test_optima(void)
{
    check_optimum(LP("x + 2 y + z", "3 x + 5 y = 22\n x + z = 4.5\n z + w >= 1",
                     "Bounds\n w <= 0.5\nGenerals\n x y"),
                  8.5, "{\"x\":4,\"y\":2,\"z\":0.5,\"w\":0.5}\n");
    check_optimum(LP("x + y", "x + y = 3\n x - y = 1", "Generals\n x y"), 3, "{\"x\":2,\"y\":1}\n");
    check_optimum(
        LP("y1 + one + größe[1] + 2 a\"b + a_very_long_variable_name",
           "größe[1] + a\"b = 2\n y1 + one + 2 a_very_long_variable_name >= 2",
           "Generals\n größe[1] a\"b a_very_long_variable_name"),
        3, "{\"y1\":0,\"one\":0,\"größe[1]\":2,\"a\\\"b\":0,\"a_very_long_variable_name\":1}\n");
    check_optimum(LP("0.10000000000000001 x", "x >= 10", ""), 1, "{\"x\":10}\n");
    check_optimum(mps_rules, 17, "{\"1st\":4,\"end\":1,\"e1\":4}\n");
}

static void test_bad_models(void)
{
    static const char *const cases[][2] = {
        {LP("x", "9007199254740993 x + y = 1", "Generals\n x y"),
         "model:4: a double does not hold"},
        {LP("x", "x + y = 1e23", ""), "does not hold '1e23'"},
        {LP("x", "x + y = 1.00000000000000000001", ""), "does not hold"},
        {LP("x", "1e-999 x + y = 1", ""), "does not hold"},
        {LP("1e31 x", "x + y = 1", ""), "1e30 or more"},
        {LP("4503599627370497 x", "x - 3 y = 0", "Generals\n x y"), "after the substitution"},
        {LP("x", "x + + = 1", ""), "model:4: missing variable name"},
        {"NAME t\nROWS\n N c\nCOLUMNS\n x c 9007199254740993\nENDATA\n", "model:5: a double"},
        {"NAME t\nROWS\n N c\nCOLUMNS\n x d 1\nENDATA\n", "model:5: row 'd' not found"},
        {"1 1\n2 3\n", "not an LP or MPS model"},
        {"", "empty"},
    };
    model_report report;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        CHECK(reformulate_text(&report, cases[i][0], "out.lp") == READ_BAD);
        CHECK(strstr(report.message, cases[i][1]) != NULL);
    }
    CHECK(reformulate_text(&report, LP("x", "2 x + 4 y = 1", "Generals\n x y"), "out.lp") ==
          READ_OK);
    CHECK(report.infeasible);
}

static void test_solution_files(void)
{
    static const char *const cases[][2] = {
        {"# Objective value = 1\ny1 1.9999999\ny2 -1\n", "x 4\nz -1\n"},
        {"Optimal - objective value 1\n  0 y1  2  0\n", "x 4\nz 0\n"},
        {"Model status\nOptimal\n# Columns 2\ny1 2\ny2 0.25\n# Dual\ny1 7\n", "x 4\nz 0.25\n"},
        {"solution status: optimal\nobjective value: 0\n", "x -2\nz 0\n"},
        {"y1 1.5\n", "in.txt:1: y1 is 1.5, which is not an integer"},
        {"y1 1.23457e+06\n", "may have lost digits"},
        {"Infeasible - objective value 0\n", "no solution"},
        {"s mip 1 2 n 0\n", "no solution"},
        {"s mip 1 3 o 0\n", "has 3 columns"},
        {"s mip 1 2 o 0\nj 1 1\n", "ends after 1 of 2"},
        {"# Objective value = 1\nother 1\n", "no value"},
    };
    write_file("out.map",
               "{\"column\":\"y1\",\"integer\":true}\n{\"column\":\"y2\",\"integer\":false}\n"
               "{\"variable\":\"x\",\"constant\":-2,\"columns\":[1],\"coefficients\":[3]}\n"
               "{\"variable\":\"z\",\"constant\":0,\"columns\":[2],\"coefficients\":[1]}\n");
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        write_file("in.txt", cases[i][0]);
        describe("%s gave %s", cases[i][0], map_back("in.txt", false));
        CHECK(strstr(map_back("in.txt", false), cases[i][1]) != NULL);
    }
    write_file("out.map", "{\"A\": [[1]]}\n");
    CHECK(strstr(map_back("in.txt", false), "not a map") != NULL);
}

static void check_search_input(const char *text, size_t slacks, const char *expected)
{
    reader *in = reader_open_memory("model", text, strlen(text), &(read_options){0});
    linear_system system = {0};
    model_report report;
    CHECK(reader_next(in, &system) == READ_MODEL);
    read_status status = model_read_system(&report, &system, in);
    describe("%s\n%s", report.message, text);
    CHECK(status == READ_OK ? report.slacks == slacks : strstr(report.message, expected) != NULL);
    if (status == READ_OK)
        check_system(&system, expected);
    system_release(&system);
    reader_close(in);
}

static void test_search_input(void)
{
    check_search_input(LP("x", "0.5 x + y = 1.25\n c: x - 0.1 y >= -0.25",
                          "Bounds\n -1.5 <= x <= 3.5\n y free\nGenerals\n x y"),
                       1, "2 4 0;10 -1 -1 = 5 -2 for x,y,slack of c from -1 * 0 to 3 * *");
    check_search_input(LP("s", "s + 2 x = 5", "Binary\n x"), 0, "1 2 = 5 for s,x from 0 0 to * 1");
    check_search_input(LP("s", "2 s + x = 4", "Binary\n x"), 0, "'s' is a continuous variable");
    check_search_input(mps_rules, 1,
                       "1 1 1 0;0 0 1 1 = 9 4 for 1st,end,e1,slack of cap from 1 0 0 0 to * 1 * 2");
}

int main(void)
{
    static const char *const files[] = {"out.lp",  "out.mps", "out.map",
                                        "out.sol", "out.txt", "in.txt"};
    char folder[] = "models-XXXXXX";
    CHECK(mkdtemp(folder) && chdir(folder) == 0);
    test_search_input();
    test_solution_files();
    test_optima();
    test_bad_models();
    test_random_models();
    for (size_t i = 0; i < sizeof files / sizeof *files; i++)
        CHECK(remove(files[i]) == 0);
    CHECK(chdir("..") == 0 && remove(folder) == 0);
    return 0;
}
