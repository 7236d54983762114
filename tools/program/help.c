#include "tools/program/help.h"

#include "tools/program/options.h"

enum { MARGIN = 28, LINE_WIDTH = 99 };

/* Ends a line that has `column` characters so far with the words, wrapped at the margin. */
static void put_wrapped(text *out, size_t column, const char *words)
{
    for (bool first = true; *words; first = false) {
        size_t length = strcspn(words, " ");
        if (column >= MARGIN && (first || column + 1 + length > LINE_WIDTH)) {
            put_char(out, '\n');
            column = 0;
        }
        size_t gap = column < MARGIN ? MARGIN - column : 1;
        put_spaces(out, gap);
        put_bytes(out, words, length);
        column += gap + length;
        words += length + (words[length] != '\0');
    }
    put_char(out, '\n');
}

static void put_option(text *out, const option *which)
{
    size_t start = out->size;
    put(out, "  ");
    if (which->letter)
        put_format(out, "-%c, ", which->letter);
    put_format(out, "--%s", which->name);
    if (which->argument)
        put_format(out, " %s", which->argument);
    text words = {0};
    put(&words, which->help);
    if (which->choice) {
        put(&words, ": ");
        put_choices(&words, which, ", ");
    }
    put_char(&words, '\0');
    put_wrapped(out, out->size - start, words.data);
    text_release(&words);
}

static void put_options(text *out, unsigned of_commands)
{
    for (option_group group = 0; option_group_name(group); group++) {
        bool headed = false;
        option which;
        for (size_t i = 0; option_at(&which, i); i++) {
            if (which.group != group || !(which.commands & of_commands))
                continue;
            if (!headed)
                put_format(out, "\n%s:\n", option_group_name(group));
            headed = true;
            put_option(out, &which);
        }
    }
}

static void put_examples(text *out, const char *lines, size_t most)
{
    for (; *lines && most; most--) {
        size_t length = strcspn(lines, "\n") + 1;
        put(out, "  ");
        put_bytes(out, lines, length);
        lines += length;
    }
}

static void put_overview(text *out)
{
    put(out, "Usage: dioph COMMAND [OPTION...] [FILE...]\n"
             "Finds all integer solutions of A x = b, exactly.\n\nCommands:\n");
    for (const command *each = commands; each->name; each++) {
        size_t start = out->size;
        put_format(out, "  %s %s", each->name, each->operands);
        put_wrapped(out, out->size - start, each->summary);
    }
    put(out,
        "\nFILE may be - or absent for standard input. It holds typed equations, a line 'm n' and "
        "m\n"
        "rows with b last, JSON, CSV or another tool's matrix, and may hold a batch of systems.\n"
        "'dioph COMMAND --help' lists only the options of that command.\n");
}

void put_help(text *out, const command *about)
{
    if (about)
        put_format(out, "Usage: dioph %s [OPTION...] %s\n  %s\n", about->name, about->operands,
                   about->summary);
    else
        put_overview(out);
    put_options(out, about ? about->id : ~0U);
    put(out, "\nExamples:\n");
    for (const command *each = commands; each->name; each++)
        if (each == about ||
            (!about && each->id & (SOLVE | HNF | GCD | SEARCH | VERIFY | GENERATE)))
            put_examples(out, each->examples, about ? SIZE_MAX : 1);
    put(out, "\nExit status: 0 answered; 1 no solution, or verify says no; 2 bad usage or input;\n"
             "3 a limit, an interruption or a failed write.\n");
}
