/* The three-armed array, as a Fizeau plugin.
 *
 * Three straight arms of evenly spaced pupils stand a third of a turn apart, so the
 * baselines between two arms fill a patch of a hexagonal lattice. The oracle picks the
 * spacing, and how far the arms start from the centre and pass beside it.
 */
#include <math.h>
#include <stdlib.h>

#include "fizeau.h"

/* In pupil diameters. */
typedef struct {
    double spacing, start, aside;
} Arms;

/* The arms' directions. The system's sin, cos and pow are avoided, since their last bits differ
 * between processors, and one seed must give one layout. */
static const FizeauPoint TURNS[3] = {{1, 0}, {-0.5, 0.8660254037844386}, {-0.5, -0.8660254037844386}};

/* Pupils go to the arms in turn. One that is left over sits at the centre. */
static void place(Arms arms, double radius, size_t count, FizeauDisk *pupils) {
    size_t on_arms = count % 3 == 1 ? count - 1 : count;
    for (size_t k = 0; k < on_arms; k++) {
        FizeauPoint turn = TURNS[k % 3];
        double x = 2 * radius * (arms.start + arms.spacing * (double)(k / 3));
        double y = 2 * radius * arms.aside;
        pupils[k] = (FizeauDisk){x * turn.x - y * turn.y, x * turn.y + y * turn.x, radius};
    }
    if (on_arms < count) pupils[on_arms] = (FizeauDisk){0, 0, radius};
}

static int keeps_gap(const FizeauDisk *pupils, size_t count, double gap) {
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < i; j++) {
            double x = pupils[i].x - pupils[j].x, y = pupils[i].y - pupils[j].y;
            if (sqrt(x * x + y * y) < 2 * pupils[i].radius + gap) return 0;
        }
    return 1;
}

/* ANCHOR: prepare */
static int32_t prepare(const FizeauCall *call, const void *data) {
    (void)data;
    if (call->problem->pupil_count == 0 || call->problem->pupil_radius == 0) {
        call->give_error(call, "it needs a number of pupils and their size; pass --pupils and --pupil-radius");
        return FIZEAU_BAD_INPUT;
    }
    /* The host then calls `run` once for each start. One that is too old for that calls it once. */
    double starts = call->number(call, "starts", 1);
    if (starts > 1 && FIZEAU_HAS(FizeauCall, call, give_starts)) call->give_starts(call, (uint64_t)starts, 0);
    return FIZEAU_OK;
}
/* ANCHOR_END: prepare */

/* ANCHOR: run */
static int32_t run(const FizeauCall *call, const void *data) {
    (void)data;
    const FizeauProblem *problem = call->problem;
    size_t count = problem->pupil_count;
    FizeauDisk *pupils = malloc(count * sizeof *pupils);
    if (!pupils) {
        call->give_error(call, "out of memory");
        return FIZEAU_FAILED;
    }
    /* The first try puts every pupil on the lattice whose difference disks just cover. */
    Arms best = count % 3 == 1 ? (Arms){sqrt(3), sqrt(3) / 2, -1.5} : (Arms){sqrt(3), sqrt(3) / 2, 0.5};
    double best_reach = 0, tries = call->number(call, "tries", 1);
    for (double done = 0; done < tries; done++) {
        if (call->is_cancelled(call)) {
            call->give_outcome(call, FIZEAU_INTERRUPTED);
            break;
        }
        Arms arms = best;
        /* From 3 diameters down to a hundredth, about evenly in the logarithm. */
        double root = 1 - 0.3 * call->uniform(call), reach;
        for (int k = 0; k < 4; k++) root *= root;
        double stride = done == 0 ? 0 : 3 * root;
        arms.spacing += stride * (call->uniform(call) - 0.5);
        arms.start += stride * (call->uniform(call) - 0.5);
        arms.aside += stride * (call->uniform(call) - 0.5);
        place(arms, problem->pupil_radius, count, pupils);
        if (!keeps_gap(pupils, count, problem->min_gap)) continue;
        if (call->reach(call, pupils, count, problem->tolerance, &reach) != FIZEAU_OK) {
            free(pupils);
            return FIZEAU_FAILED;
        }
        if (reach > best_reach) best = arms, best_reach = reach;
        if (FIZEAU_HAS(FizeauCall, call, trace)) call->trace(call, "reach", reach);
        call->progress(call, done / tries, "");
    }
    place(best, problem->pupil_radius, count, pupils);
    call->give_pupils(call, pupils, count);
    call->give_figure(call, "spacing", 2 * problem->pupil_radius * best.spacing);
    if (FIZEAU_HAS(FizeauCall, call, give_score)) call->give_score(call, best_reach > 0 ? 0 : 1, -best_reach);
    free(pupils);
    return FIZEAU_OK;
}
/* ANCHOR_END: run */

/* ANCHOR: tables */
static const FizeauStage THREE_ARMS = {
    .size = sizeof(FizeauStage),
    .name = "three-arms",
    .schema = "{\"description\": \"Equal pupils along three arms, spaced for the greatest reach.\","
              " \"properties\": {\"tries\": {\"type\": \"integer\", \"minimum\": 1, \"default\": 300,"
              "   \"description\": \"The arrangements of the arms to try.\"},"
              "  \"starts\": {\"type\": \"integer\", \"minimum\": 1, \"maximum\": 1000000, \"default\": 1,"
              "   \"description\": \"The times to begin anew, on all cores.\"}}}",
    .kind = FIZEAU_INITIAL_LAYOUT,
    .flags = FIZEAU_THREAD_SAFE,
    .prepare = prepare,
    .run = run,
    .honours = "min_gap",
};

const FizeauPlugin *fizeau_plugin(void) {
    static const FizeauStage *const stages[] = {&THREE_ARMS};
    static const FizeauPlugin plugin = {FIZEAU_ABI_VERSION, sizeof plugin, "three-arms", "0.1.0", stages, 1};
    return &plugin;
}
/* ANCHOR_END: tables */
