/* Uses what was appended to ABI 1 for real instruments. Neither this file nor the header beside it may change. */
#include <stdio.h>

#include "fizeau.h"

static int32_t prepare(const FizeauCall *call, const void *data) {
    (void)data;
    call->give_starts(call, 3, 0);
    return FIZEAU_OK;
}

static int32_t look(const FizeauCall *call, const void *data) {
    const FizeauProblem *p = call->problem;
    const FizeauView *last = &p->views[p->view_count - 1];
    char note[300];
    (void)data;
    if (!FIZEAU_HAS(FizeauCall, call, trace) || !FIZEAU_HAS(FizeauProblem, p, view_count) || call->best) return FIZEAU_FAILED;
    snprintf(note, sizeof note, "start %d: %g %g | %zu %zu %g %g %g | %g %g | %g %zu %g %.4f %g", (int)call->start,
             p->misplacement, p->min_separation, p->shape_count, p->shapes[1].corner_count, p->outline->radius,
             p->shadows[p->shadow_count - 1].radius, p->segments[p->segment_count - 1].radius, p->fixed[p->fixed_count - 1].x,
             p->sites[p->site_count - 1].y, p->inner_radius, p->view_count, last->scale, last->matrix[0][0], call->heights[2]);
    call->give_note(call, note);
    call->give_figure(call, "spares", (double)p->spares);
    call->trace(call, "merit", call->start == 1 ? -1 : 5);
    call->give_score(call, 0, call->start == 1 ? -1 : 5);
    call->give_pupils(call, call->pupils, call->pupil_count);
    return FIZEAU_OK;
}

/* Its answer shows what it was told. */
static int32_t viewer(const FizeauCall *call, const void *data) {
    (void)data;
    call->give_coverage(call, (double)call->problem->view_count + call->problem->inner_radius + call->heights[0], 0, 0);
    return FIZEAU_OK;
}

const FizeauPlugin *fizeau_plugin(void) {
    static const FizeauStage LOOK = {.size = sizeof LOOK, .name = "look", .kind = FIZEAU_GENERAL_STAGE, .needs = FIZEAU_NEEDS_LAYOUT,
                                     .prepare = prepare, .run = look, .honours = "fixed sites views"};
    static const FizeauStage VIEWER = {.size = sizeof VIEWER, .name = "viewer", .kind = FIZEAU_COVERAGE_ORACLE,
                                       .needs = FIZEAU_TAKES_VIEWS, .run = viewer};
    static const FizeauStage *const stages[] = {&LOOK, &VIEWER};
    static const FizeauPlugin plugin = {FIZEAU_ABI_VERSION, sizeof plugin, "instruments", "1", stages, 2};
    return &plugin;
}
