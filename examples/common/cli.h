/* The command line that all examples share. */
#ifndef EXAMPLES_CLI_H
#define EXAMPLES_CLI_H

#include <stdbool.h>

enum { CLI_MAX_PROBES = 256 };

/* An option of one example's own. Exactly one target is set; its value is the default. */
typedef struct {
    const char *name, *help;
    bool *flag;
    int *integer;
    double *real;
    const char **text;
} cli_option;

/* The example fills in its defaults first. NULL and 0 stand for those that it works out later,
 * and then the notes describe them for --help. */
typedef struct {
    const char *summary, *boundary_note, *until_note;
    const char *boundary, *out;
    double until;
    int probe_count;                  /* default probes give way to the user's */
    double probes[CLI_MAX_PROBES][3]; /* the third coordinate is NAN unless given */
} cli;

/* Exits after --help or a mistake. Creates the output directory. */
void cli_parse(int argc, char **argv, cli *settings, int extra_count, const cli_option extras[]);

#endif
