/* Uses every field and function of ABI 1. Neither this file nor the header beside it may change. */
#include <math.h>
#include <stdio.h>

#include "fizeau.h"

static void count_points(void *user, const FizeauWitness *points, size_t count) {
    *(double *)user += points[0].first == points[count - 1].first ? (double)count : NAN;
}

static int32_t prepare(const FizeauCall *call, const void *data) {
    (void)data;
    call->give_needs(call, FIZEAU_NEEDS_LAYOUT | FIZEAU_NEEDS_OBJECTIVE | FIZEAU_NEEDS_WITNESSES | FIZEAU_SETS_OBJECTIVE);
    return FIZEAU_OK;
}

static int32_t survey(const FizeauCall *call, const void *data) {
    const FizeauProblem *p = call->problem;
    double alpha, reach, points = 0, draw = call->uniform(call);
    FizeauPoint worst;
    char note[200];
    if (call->coverage(call, call->pupils, call->pupil_count, p->objective_radius, &alpha, &worst) ||
        call->reach(call, call->pupils, call->pupil_count, p->tolerance, &reach) ||
        call->witnesses(call, call->pupils, call->pupil_count, p->objective_radius, count_points, &points) ||
        call->is_cancelled(call) || !call->has_witnesses || draw < 0 || draw >= 1 ||
        !FIZEAU_HAS(FizeauCall, call, give_error)) {
        call->give_error(call, "a service failed");
        return FIZEAU_FAILED;
    }
    snprintf(note, sizeof note, "%s %s %g %g %zu %g %g %g %g %g %zu %g %zu", (const char *)data, call->parameters,
             call->number(call, "level", 0), p->pupil_radius, p->pupil_count, p->min_radius, p->max_radius, p->min_gap,
             p->envelope_radius, p->min_mtf, p->keep_out_count, p->keep_out[0].x, p->allow_overlap);
    call->progress(call, 0.5, "half way");
    call->log(call, "surveyed");
    call->give_note(call, note);
    call->give_figure(call, "found_alpha", alpha);
    call->give_figure(call, "worst", hypot(worst.x, worst.y));
    call->give_figure(call, "points", points);
    call->give_objective(call, reach);
    call->give_outcome(call, FIZEAU_OUT_OF_BUDGET);
    call->give_pupils(call, call->pupils, call->pupil_count);
    return FIZEAU_OK;
}

static int32_t one(const FizeauCall *call, const void *data) {
    (void)data;
    call->give_pupils(call, &(FizeauDisk){0, 0, 0.5}, 1);
    return FIZEAU_OK;
}

static int32_t grow(const FizeauCall *call, const void *data) {
    (void)data;
    call->give_radii(call, &(double){2 * call->pupils[0].radius}, 1);
    return FIZEAU_OK;
}

static int32_t shift(const FizeauCall *call, const void *data) {
    (void)data;
    call->give_centres(call, &(FizeauPoint){1, 2}, 1);
    return FIZEAU_OK;
}

/* An oracle that is right for a single pupil. */
static int32_t oracle(const FizeauCall *call, const void *data) {
    double radius = call->problem->objective_radius, diameter = 2 * call->pupils[0].radius;
    (void)data;
    call->give_coverage(call, radius - diameter, radius, 0);
    call->give_reach(call, diameter);
    call->give_witnesses(call, &(FizeauWitness){0, 0, {radius, 0}}, 1);
    return FIZEAU_OK;
}

#define STAGE(...) &(const FizeauStage){.size = sizeof(FizeauStage), __VA_ARGS__}

static const FizeauStage *const STAGES[] = {
    STAGE(.name = "one", .kind = FIZEAU_INITIAL_LAYOUT, .run = one),
    STAGE(.name = "grow", .kind = FIZEAU_RADIUS_OPTIMIZER, .run = grow, .flags = FIZEAU_THREAD_SAFE),
    STAGE(.name = "shift", .kind = FIZEAU_POSITION_OPTIMIZER, .run = shift),
    STAGE(.name = "survey", .kind = FIZEAU_GENERAL_STAGE, .prepare = prepare, .run = survey, .data = "data",
          .schema = "{\"properties\": {\"level\": {\"type\": \"number\"}}}"),
    STAGE(.name = "single", .kind = FIZEAU_COVERAGE_ORACLE, .needs = FIZEAU_GIVES_WITNESSES, .run = oracle,
          .reach = oracle, .witnesses = oracle),
};

const FizeauPlugin *fizeau_plugin(void) {
    static const FizeauPlugin plugin = {FIZEAU_ABI_VERSION, sizeof plugin, "abi-1", "1.0.0", STAGES, 5};
    return &plugin;
}
