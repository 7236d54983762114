/* A build tool: writes the man page and the shell completions from the program's own tables. */
#include "tools/program/options.h"
#include "tools/program/output.h"

#include <stdio.h>

static bool takes_file(const option *which)
{
    return which->argument && !strcmp(which->argument, "FILE");
}

/* The text, with `escape` before each character of `special`. */
static void put_escaped(text *out, const char *words, size_t length, const char *special,
                        const char *escape)
{
    for (size_t i = 0; i < length; i++) {
        if (strchr(special, words[i]))
            put(out, escape);
        put_char(out, words[i]);
    }
}

static void put_roff(text *out, const char *words)
{
    for (; *words; words++)
        *words == '-'    ? put(out, "\\-")
        : *words == '\'' ? put(out, "\\(aq")
                         : put_char(out, *words);
}

static void put_command_names(text *out, unsigned of, const char *separator)
{
    const char *gap = "";
    for (const command *each = commands; each->name; each++) {
        if (each->id & of) {
            put_format(out, "%s%s", gap, each->name);
            gap = separator;
        }
    }
}

static void put_man_option(text *out, const option *which)
{
    text words = {0};
    if (which->letter)
        put_format(&words, "-%c, ", which->letter);
    put_format(&words, "--%s\\fR \\fI%s\\fR\n%s", which->name,
               which->argument ? which->argument : "", which->help);
    if (which->choice) {
        put(&words, ": ");
        put_choices(&words, which, ", ");
    }
    if (which->group <= GROUP_OUTPUT) {
        put(&words, "\n.br\nFor: ");
        put_command_names(&words, which->commands, ", ");
    }
    put_format(&words, "\n");
    put(out, ".TP\n\\fB");
    put_roff(out, words.data);
    text_release(&words);
}

static void put_man_options(text *out)
{
    option which;
    for (option_group group = 0; option_group_name(group); group++) {
        put_format(out, ".SS %s\n", option_group_name(group));
        for (size_t i = 0; option_at(&which, i); i++)
            if (which.group == group)
                put_man_option(out, &which);
    }
}

static void put_man_commands(text *out)
{
    for (const command *each = commands; each->name; each++) {
        put_format(out, ".TP\n\\fB%s\\fR ", each->name);
        put_roff(out, each->operands);
        put_char(out, '\n');
        put_roff(out, each->summary);
        put_char(out, '\n');
    }
}

static void put_man(text *out, const char *template_path, failure *why)
{
    FILE *template = fopen(template_path, "r");
    if (!template) {
        fail(why, OUTCOME_BAD, "cannot read %s", template_path);
        return;
    }
    for (char line[256]; fgets(line, sizeof line, template);) {
        if (!strcmp(line, "@TITLE@\n"))
            put_format(out, ".TH DIOPH 1 \"\" \"dioph %s\"\n", dioph_version());
        else if (!strcmp(line, "@COMMANDS@\n"))
            put_man_commands(out);
        else if (!strcmp(line, "@OPTIONS@\n"))
            put_man_options(out);
        else if (!strcmp(line, "@EXAMPLES@\n"))
            for (const command *each = commands; each->name; each++)
                put_roff(out, each->examples);
        else
            put(out, line);
    }
    fclose(template);
}

static void put_bash_command(text *out, const command *of)
{
    option which;
    put_format(out, "    %s)\n        case $previous in\n", of->name);
    for (size_t i = 0; option_at(&which, i); i++) {
        if (!(which.commands & of->id) || !which.argument)
            continue;
        put_format(out, "        --%s", which.name);
        if (which.letter)
            put_format(out, " | -%c", which.letter);
        put(out, takes_file(&which) ? ") return ;;\n" : ") words='");
        put_choices(out, &which, " ");
        put(out, takes_file(&which) ? "" : "' ;;\n");
    }
    put(out, "        *) [[ $current == -* ]] || return 0\n            words='");
    for (size_t i = 0; option_at(&which, i); i++)
        if (which.commands & of->id)
            put_format(out, " --%s", which.name);
    put(out, "' ;;\n        esac ;;\n");
}

static void put_bash(text *out)
{
    put(out,
        "# shellcheck shell=bash\n"
        "_dioph() {\n"
        "    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words\n"
        "    COMPREPLY=()\n"
        "    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}\n"
        "    [[ $current == = ]] && current=\n"
        "    case ${COMP_WORDS[COMP_CWORD > 1 ? 1 : 0]} in\n");
    for (const command *each = commands; each->name; each++)
        put_bash_command(out, each);
    put(out, "    *) words='--help --version ");
    put_command_names(out, ~0U, " ");
    put(out, "' ;;\n    esac\n"
             "    compopt +o default 2>/dev/null\n"
             "    read -ra COMPREPLY -d '' < <(compgen -W \"$words\" -- \"$current\")\n"
             "    return 0\n"
             "}\ncomplete -o default -F _dioph dioph\n");
}

static void put_zsh_option(text *out, const option *which)
{
    if (which->letter)
        put_format(out, "    {-%c,--%s%s}\"[", which->letter, which->name,
                   which->argument ? "=" : "");
    else
        put_format(out, "    \"--%s%s[", which->name, which->argument ? "=" : "");
    put_escaped(out, which->help, strlen(which->help), "[]:", "\\");
    put_char(out, ']');
    if (takes_file(which)) {
        put(out, ":file:_files");
    } else if (which->argument) {
        put(out, ":value:(");
        put_choices(out, which, " ");
        put_char(out, ')');
    }
    put(out, "\" \\\n");
}

static void put_zsh(text *out)
{
    put(out, "#compdef dioph\nif ((CURRENT == 2)); then\n  local -a names=(\n");
    for (const command *each = commands; each->name; each++)
        put_format(out, "    \"%s:%s\"\n", each->name, each->summary);
    put(out, "  )\n  _describe command names\n  return\nfi\nshift words\n((CURRENT--))\ncase "
             "$words[1] in\n");
    for (const command *each = commands; each->name; each++) {
        put_format(out, "%s)\n  _arguments \\\n", each->name);
        option which;
        for (size_t i = 0; option_at(&which, i); i++)
            if (which.commands & each->id)
                put_zsh_option(out, &which);
        put(out, "    '*:file:_files' ;;\n");
    }
    put(out, "esac\n");
}

static void put_fish(text *out)
{
    for (const command *each = commands; each->name; each++)
        put_format(out, "complete -c dioph -f -n __fish_use_subcommand -a %s -d \"%s\"\n",
                   each->name, each->summary);
    option which;
    for (size_t i = 0; option_at(&which, i); i++) {
        put(out, "complete -c dioph -n '__fish_seen_subcommand_from ");
        put_command_names(out, which.commands, " ");
        put_format(out, "' -l %s -d \"%s\"", which.name, which.help);
        if (which.letter)
            put_format(out, " -s %c", which.letter);
        if (takes_file(&which)) {
            put(out, " -r");
        } else if (which.argument) {
            put(out, " -x -a '");
            put_choices(out, &which, " ");
            put_char(out, '\'');
        }
        put_char(out, '\n');
    }
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        note("usage: %s bash|zsh|fish|MAN-TEMPLATE OUTPUT", argv[0]);
        return OUTCOME_BAD;
    }
    failure why = {0};
    output out;
    if (output_open(&out, argv[2], false, &why)) {
        if (!strcmp(argv[1], "bash"))
            put_bash(&out.text);
        else if (!strcmp(argv[1], "zsh"))
            put_zsh(&out.text);
        else if (!strcmp(argv[1], "fish"))
            put_fish(&out.text);
        else
            put_man(&out.text, argv[1], &why);
        text_seal(&out.text);
    }
    output_close(&out, &why);
    if (why.status)
        note("%s", why.message);
    return (int)why.status;
}
