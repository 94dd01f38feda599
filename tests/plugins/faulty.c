/* A plugin with one fault, chosen by a macro. */
#include <math.h>
#include <stdlib.h>

#include "fizeau.h"

#ifndef NAME
#define NAME "faulty"
#endif
#ifndef VERSION
#define VERSION FIZEAU_ABI_VERSION
#endif
#ifndef KIND
#define KIND FIZEAU_GENERAL_STAGE
#endif
#ifndef BODY
#define BODY
#endif

static int32_t run(const FizeauCall *call, const void *data) {
    (void)call, (void)data;
    BODY;
    return FIZEAU_OK;
}

static const FizeauStage STAGE = {
    .size = sizeof STAGE, .name = NAME, .schema = "{\"description\": \"Goes wrong.\"}", .kind = KIND, .run = run};

const FizeauPlugin *fizeau_plugin(void) {
    static const FizeauStage *const stages[] = {&STAGE};
    static const FizeauPlugin plugin = {VERSION, sizeof plugin, "bad-apple", "0.0.1", stages, 1};
    return &plugin;
}
