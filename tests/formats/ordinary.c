/* Files as editors and spreadsheets save them give the clean file's system. */
#include "tests/formats/render.h"

#include <stdlib.h>
#include <string.h>

#define NBSP "\xc2\xa0"
#define CLEAN "3 -7;1000 5 = 6 0"

static const reading samples[] = {
    {"", "2 2\n3 -7 6\n1000 5 0\n", CLEAN},
    {"", "3 x -7 y = 6\n1000 x + 5 y = 0\n", CLEAN " for x,y"},
    {"", "{\"A\": [[ 3 , -7],\n[ 1000 , 5]], \"b\": [6, 0]}\n", CLEAN},
    {"", "x,y,b\n3,-7,6\n1000,5,0\n", CLEAN " for x,y"},
    {"", "x\ty\tb\n3\t-7\t6\n1000\t5\t0\n", CLEAN " for x,y"},
    {"", "[[ 3 -7]\n [1000 5]]\n", "3 -7;1000 5"},
    {"", "2 2 M\n1 1 3\n1 2 -7\n2 1 1000\n2 2 5\n0 0 0\n", "3 -7;1000 5"},
    {"", "%%MatrixMarket matrix array integer general\n2 2\n3\n1000\n-7\n5\n", "3 -7;1000 5"},
};

typedef struct change {
    const char *before, *from, *to, *after;
} change;

static const change changes[] = {
    {"\xef\xbb\xbf", "", "", ""},
    {"", "\n", "\r\n", ""},
    {"", "\n", "\r", ""},
    {"", "\n", " \n\n  \n", ""},
    {"", " ", NBSP, ""},
    {"", " ", "   ", ""},
    {"", "3", "+3", ""},
    {"", "3", "3.0", ""},
    {"", "3", "\xef\xbc\x93", ""},
    {"", "1000", "1e3", ""},
    {"", "1000", "1.000000000000000000e+03", ""},
    {"", "-", "\xe2\x88\x92", ""},
    {"# caf\xe9\n", "-", "\x96", ""},
    {"Results of the second run\n\n", "", "", "\nChecked by hand, 12 March\n"},
    {"```\n", "", "", "```\n\x1a"},
};

static size_t apply(char *out, const char *text, const change *edit)
{
    char *end = stpcpy(out, edit->before);
    size_t length = strlen(edit->from);
    while (*text) {
        if (length && strncmp(text, edit->from, length) == 0) {
            end = stpcpy(end, edit->to);
            text += length;
        } else {
            *end++ = *text++;
        }
    }
    return (size_t)(stpcpy(end, edit->after) - out);
}

static void check_wide(const reading *sample, size_t unit, bool big_endian, bool mark)
{
    unsigned char bytes[1024] = {0};
    size_t size = 0;
    for (const char *at = sample->text; *at; size += unit) {
        unsigned code = mark && size == 0 ? 0xfeff : (unsigned char)*at++;
        bytes[size + (big_endian ? unit - 1 : 0)] = code & 0xff;
        bytes[size + (big_endian ? unit - 2 : 1)] = code >> 8;
    }
    check_bytes(sample->setting, bytes, size, sample->expected);
    check_bytes(sample->setting, bytes, 5, "bad: breaks off");
}

static const reading particular[] = {
    {"", "2\t2\n3\t-7\t6\n1000\t\t5\t0\n", CLEAN},
    {"", "2;2;\n3;-7;6;\n;;;\n1000;5;0;\n", CLEAN},
    {"", "2 2\n3, -7, 6,\n\"1000\" \"5\" | 0 # last\n", CLEAN},
    {"", "2 2\n3,-7,6\n1000,5,0\n3 solutions are known\n", CLEAN},
    {"", "sep=;\nx;y;b\n3,0;-7;6\n1.000,00;5;0\n", CLEAN " for x,y"},
    {"", "\"x\",\"y\",\"b\",\n\"3\",\"-7\",\"6\",\n,,,\n\"1,000.0\", \"5\" ,\"0\",\n",
     CLEAN " for x,y"},
    {"", "x;y;b\n3;-7;6\n1" NBSP "000;5;0\n", CLEAN " for x,y"},
    {"", "Title,,\nExported,2024-01-02\nRows,2\n,,\nx,y,b\n3,-7,6\n1000,5,0\nThe end,,\n",
     CLEAN " for x,y"},
    {"", "Results for n = 2\nx,y,b\n3,-7,6\n1000,5,0\n", CLEAN " for x,y"},
    {"", "Solve A x = b\n2 2\n3 -7 6\n1000 5 0\n", CLEAN},
    {"", "Ax = b\n3,-7,6\n1000,5,0\n", CLEAN},
    {"", "[[1]]\n3 rows were dropped\nas is shown in [2]\n", "1"},
    {"", "{\"A\": [[1]]}\n3 rows were dropped\nas is shown in [2]\n", "1"},
    {"", "Results, March\n3,-7,6\n1000,5,0\n", CLEAN},
    {"", ",,,\n,x,y,b\n,3,-7,6\n,1000,5,0\n", CLEAN " for x,y"},
    {"", "3.000,-7.000,6.000\n1000.000,5.000,0.000\n", CLEAN},
    {"", "| x | y | b |\n|---|---|---|\n| 3 | -7 | 6 |\n| 1000 | 5 | 0 |\n", CLEAN " for x,y"},
    {"", "1 2\n1,234,567 1'000 6/3\n", "1234567 1000 = 2"},
    {"", "1 2\n1.5e20 1E+18 12e-1/0.6\n", "150000000000000000000 1000000000000000000 = 2"},
    {"",
     "gr\xf6\xdf"
     "e,\x8a,b\n1,2,3\n",
     "1 2 = 3 for größe,Š"},
    {"encoding=CP1251", "2\xf7 + \xe6 = 3\n", "2 1 = 3 for ч,ж"},
    {"", "2α + 3×数 - x₁ = ٣\n", "2 3 -1 = 3 for α,数,x₁"},
    {"", "Exercise 3\nx + y = 2\nWe expect x = 1 here.\n", "1 1 = 2 for x,y"},
    {"", "\"x + y = 2\"\n", "1 1 = 2 for x,y"},
};

void test_ordinary_files(void)
{
    for (const reading *sample = samples; sample < samples + sizeof samples / sizeof *samples;
         sample++) {
        check_bytes(sample->setting, sample->text, strlen(sample->text) - 1, sample->expected);
        for (size_t k = 0; k < sizeof changes / sizeof *changes; k++) {
            char text[1024];
            check_bytes(sample->setting, text, apply(text, sample->text, &changes[k]),
                        sample->expected);
        }
        for (int big_endian = 0; big_endian < 2; big_endian++) {
            check_wide(sample, 2, big_endian, true);
            check_wide(sample, 2, big_endian, false);
            check_wide(sample, 4, big_endian, true);
        }
    }
    CHECK_READINGS(particular);
}
