#include "cli.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "support.h"
#include "wall.h"

static void print_option(const cli_option *option, const char *note) {
    char label[64];
    snprintf(label, sizeof label, "--%s%s", option->name,
             option->flag   ? ""
             : option->text ? " TEXT"
                            : " NUMBER");
    printf("  %-22s %s (default: ", label, option->help);
    if (note)
        printf("%s)\n", note);
    else if (option->integer)
        printf("%d)\n", *option->integer);
    else if (option->real)
        printf("%g)\n", *option->real);
    else
        printf("%s)\n", !option->text ? "off" : *option->text ? *option->text : "none");
}

static void print_help(const char *program, const cli *settings, const cli_option common[],
                       int extra_count, const cli_option extras[]) {
    printf("usage: %s [options]\n\n%s\n\n", program, settings->summary);
    print_option(&common[0], settings->boundary_note);
    print_option(&common[1], settings->until_note);
    print_option(&common[2], NULL);
    printf("  %-22s a point to record; repeatable (default:", "--probe X,Y");
    for (int i = 0; i < settings->probe_count; i++)
        printf(" %g,%g", settings->probes[i][0], settings->probes[i][1]);
    puts(settings->probe_count ? ")" : " none)");
    for (int i = 0; i < extra_count; i++)
        print_option(&extras[i], NULL);

    size_t length = 0;
    require(wabc_boundary_describe(NULL, NULL, 0, &length));
    char *listing = allocate((int64_t)length + 1, 1);
    require(wabc_boundary_describe(NULL, listing, length + 1, NULL));
    printf("  %-22s this text\n\nBoundaries:\n%s", "--help", listing);
    free(listing);
}

static void read_probe(const char *text, cli *settings) {
    if (settings->probe_count == CLI_MAX_PROBES)
        die("there can be at most %d probes", CLI_MAX_PROBES);
    double *point = settings->probes[settings->probe_count++];
    point[2] = NAN;
    const char *at = text;
    for (int axis = 0; axis < 3; axis++) {
        char *end = NULL;
        point[axis] = strtod(at, &end);
        if (end == at || !isfinite(point[axis]))
            break;
        at = end + strspn(end, " ");
        if (*at == '\0' && axis > 0)
            return;
        if (*at++ != ',')
            break;
    }
    die("--probe \"%s\" is not a point X,Y", text);
}

static void read_value(const cli_option *option, const char *text) {
    if (option->text) {
        *option->text = text;
        return;
    }
    char *end = NULL;
    const double value = strtod(text, &end);
    if (end == text || *end || !isfinite(value))
        die("--%s \"%s\" is not a number", option->name, text);
    if (option->integer && (value != floor(value) || fabs(value) > 2e9))
        die("--%s \"%s\" is not a whole number below 2e9", option->name, text);
    if (strcmp(option->name, "until") == 0 && value <= 0)
        die("--until %s must be positive", text);
    if (option->integer)
        *option->integer = (int)value;
    else if (option->real)
        *option->real = value;
}

static bool names(const char *argument, const char *name) {
    const size_t length = strlen(name);
    return strncmp(argument, "--", 2) == 0 && strncmp(argument + 2, name, length) == 0 &&
           (argument[2 + length] == '\0' || argument[2 + length] == '=');
}

static const cli_option *find(const char *argument, int count, const cli_option options[]) {
    for (int i = 0; i < count; i++)
        if (names(argument, options[i].name))
            return &options[i];
    return NULL;
}

static const char *take_value(int argc, char **argv, int *i) {
    const char *equals = strchr(argv[*i], '=');
    if (!equals && *i + 1 == argc)
        die("%s needs a value", argv[*i]);
    return equals ? equals + 1 : argv[++*i];
}

static void make_directories(const char *path) {
    char *partial = allocate((int64_t)strlen(path) + 1, 1);
    for (size_t i = 0; path[i]; i++) {
        partial[i] = path[i];
        if ((path[i + 1] == '/' || !path[i + 1]) && mkdir(partial, 0777) != 0 && errno != EEXIST)
            die("cannot create the directory %s: %s", partial, strerror(errno));
    }
    free(partial);
}

void cli_parse(int argc, char **argv, cli *settings, int extra_count, const cli_option extras[]) {
    const cli_option common[] = {
        {"boundary", "spec of the condition on the open sides", .text = &settings->boundary},
        {"until", "final time", .real = &settings->until},
        {"out", "directory for probes.csv, field.vtk and pictures", .text = &settings->out},
    };
    for (int i = 1; i < argc; i++) {
        if (names(argv[i], "help")) {
            print_help(argv[0], settings, common, extra_count, extras);
            exit(EXIT_SUCCESS);
        }
    }
    for (int i = 1, own_probes = 0; i < argc; i++) {
        const cli_option *option = find(argv[i], COUNT(common), common);
        option = option ? option : find(argv[i], extra_count, extras);
        if (names(argv[i], "probe")) {
            settings->probe_count = own_probes++;
            read_probe(take_value(argc, argv, &i), settings);
        } else if (!option) {
            die("unknown option \"%s\"; --help lists the options", argv[i]);
        } else if (option->flag) {
            *option->flag = true;
        } else {
            read_value(option, take_value(argc, argv, &i));
        }
    }
    warns = true;
    if (settings->boundary && strcmp(settings->boundary, "wall") == 0)
        register_wall();
    if (settings->out && !*settings->out)
        die("--out needs a directory");
    if (settings->out)
        make_directories(settings->out);
}
