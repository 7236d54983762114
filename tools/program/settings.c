#include "tools/program/settings.h"

#include "tools/program/faults.h"
#include "tools/program/machine.h"
#include "tools/program/options.h"

#include <stdlib.h>

/* "-" is standard input, and "-12" a number. */
static bool is_option(const char *word)
{
    return word[0] == '-' && word[1] && (word[1] < '0' || word[1] > '9');
}

/* Whether `word` spells the option, as --name, --name=VALUE, -n or -nVALUE. */
static bool spells(const char **attached, const char *word, const option *which)
{
    if (word[1] != '-') {
        *attached = word[2] ? word + 2 : NULL;
        return word[1] == which->letter && (which->argument || !word[2]);
    }
    size_t length = strlen(which->name);
    if (strncmp(word + 2, which->name, length) != 0)
        return false;
    const char *rest = word + 2 + length;
    *attached = *rest == '=' ? rest + 1 : NULL;
    return !*rest || *attached;
}

static bool find_option(option *out, const char **attached, const char *word, const command *of,
                        failure *why)
{
    bool elsewhere = false;
    for (size_t i = 0; option_at(out, i); i++) {
        if (!spells(attached, word, out))
            continue;
        if (out->commands & of->id)
            return true;
        elsewhere = true;
    }
    return fail(why, OUTCOME_BAD, "%s '%s'; see 'dioph %s --help'",
                elsewhere ? "this command does not take" : "unknown option", word, of->name);
}

/* `words` ends with NULL. */
static bool parse_words(settings *out, char **words, failure *why)
{
    for (bool options_ended = false; *words; words++) {
        const char *word = *words, *value = NULL;
        option which;
        if (options_ended || !is_option(word)) {
            out->operands[out->operand_count++] = word;
            continue;
        }
        if (!strcmp(word, "--")) {
            options_ended = true;
            continue;
        }
        if (!find_option(&which, &value, word, out->command, why))
            return false;
        if (value && !which.argument)
            return fail(why, OUTCOME_BAD, "--%s takes no value", which.name);
        if (which.argument && !value && !(value = *++words))
            return fail(why, OUTCOME_BAD, "%s needs a value: %s %s", word, word, which.argument);
        if (!option_apply(out, &which, value, why))
            return false;
    }
    return true;
}

static bool check_part(const settings *asked, failure *why)
{
    if (asked->part && asked->form < FORM_4TI2)
        return fail(why, OUTCOME_BAD, "--part needs a matrix form, such as --output csv");
    bool several = asked->library.flags & (DIOPH_TRANSFORM | DIOPH_RATIONAL | DIOPH_CERTIFICATE) ||
                   asked->command->id & (INVERSE | GCD);
    if (asked->form < FORM_4TI2 || (!asked->part && !several))
        return true;
    text names = {0};
    bool known = false;
    for (const answer_key *key = asked->command->keys; key->name; key++) {
        bool given = asked->library.flags & DIOPH_TRANSFORM ||
                     (key->part != DIOPH_PART_LEFT && key->part != DIOPH_PART_RIGHT);
        if (key->part == DIOPH_PART_CERTIFICATE)
            given = asked->library.flags & DIOPH_CERTIFICATE;
        if (key->part == DIOPH_PART_DENOMINATOR)
            given = several;
        if (!given || (key[1].name && !strcmp(key->name, key[1].name)))
            continue;
        known |= asked->part && !strcmp(asked->part, key->name);
        put_format(&names, "%s%s", names.size ? ", " : "", key->name);
    }
    if (!known)
        fail(why, OUTCOME_BAD, "--output %s holds one matrix: choose with --part among %.*s",
             output_form_name(asked->form), (int)names.size, names.data);
    text_release(&names);
    return known;
}

static bool check_together(const settings *asked, failure *why)
{
    uint32_t flags = asked->library.flags;
    if (flags & DIOPH_REDUCE && flags & DIOPH_CANONICAL)
        return fail(why, OUTCOME_BAD, "--reduce and --canonical ask for different bases: give one");
    if (flags & DIOPH_RATIONAL && asked->modulus)
        return fail(why, OUTCOME_BAD, "--modulus has no meaning with --rational");
    if (asked->resume && (!asked->output_path || asked->form != FORM_JSON))
        return fail(why, OUTCOME_BAD, "--resume needs --json and -o FILE");
    if (asked->goal == GOAL_COUNT && asked->form >= FORM_4TI2)
        return fail(why, OUTCOME_BAD, "--count gives no matrix for --output to write");
    return check_part(asked, why);
}

static void fill_defaults(settings *out)
{
    dioph_options *library = &out->library;
    if (!library->threads) {
        size_t cores = usable_cores();
        library->threads = cores < DIOPH_MAX_THREADS ? cores : DIOPH_MAX_THREADS;
    }
    if (!library->memory_limit)
        library->memory_limit = usable_memory() / 10 * 9;
}

/* What may stand in place of a command. */
static bool parse_request(settings *out, char **words, failure *why)
{
    out->version = !strcmp(*words, "--version");
    out->help = !strcmp(*words, "--help") || !strcmp(*words, "-h") || !strcmp(*words, "help");
    if (out->help && words[1])
        out->command = command_named(words[1]);
    if (out->help || out->version)
        return true;
    return fail(why, OUTCOME_BAD, "%s '%s'; see 'dioph --help'",
                is_option(*words) ? "a command must come before" : "unknown command", *words);
}

bool settings_parse(settings *out, int argc, char **argv, failure *why)
{
    *out = (settings){.library = DIOPH_OPTIONS_INIT, .count = 1, .seed = 1, .range = "100"};
    out->operands = must_allocate((size_t)argc, sizeof *out->operands);
    if (argc < 2)
        return fail(why, OUTCOME_BAD, "no command; try 'dioph solve FILE', or see 'dioph --help'");
    if (!(out->command = command_named(argv[1])))
        return parse_request(out, argv + 1, why);
    if (!parse_words(out, argv + 2, why))
        return false;
    if (out->help || out->version)
        return true;
    fill_defaults(out);
    return check_together(out, why) && (!out->command->prepare || out->command->prepare(out, why));
}

void settings_release(settings *asked)
{
    free(asked->operands);
    free(asked->made_paths[0]);
    free(asked->made_paths[1]);
}

const char *settings_make_path(settings *asked, const char *stem, size_t length, const char *ending)
{
    text path = {0};
    put_format(&path, "%.*s%s", (int)length, stem, ending);
    return asked->made_paths[asked->made_paths[0] != NULL] = path.data;
}
