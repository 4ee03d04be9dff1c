/* Makes every call of release 0.1 and reads every field. Prints "ok", or the first line that does not hold. */
#include "flowbound.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define HOLDS(claim) holds(claim, __LINE__)
#define OK(call) HOLDS((call) == FLOWBOUND_CODE_OK)
#define NEAR(found, wanted) HOLDS(fabs((found) - (wanted)) <= 1e-3 * fabs((double)(wanted)) + 1e-9)

static flowbound_solver *solver;
static flowbound_solution *found;
static flowbound_progress heard;

static void holds(int claim, int line) {
    if (!claim) {
        fprintf(stderr, "line %d does not hold; the last error is: %s\n", line, flowbound_last_error());
        exit(EXIT_FAILURE);
    }
}

static void solve(void) {
    flowbound_solution_free(found);
    OK(flowbound_solve(solver, &found));
}

static void hear(const flowbound_progress *progress, void *context) {
    *(flowbound_progress *)context = *progress;
    HOLDS(flowbound_set_gap(solver, 0.5) == FLOWBOUND_CODE_BUSY);
}

static void set_demand(double rate, double min_rate, double max_delay, double weight) {
    OK(flowbound_update_demands(solver, 1, NULL, &rate, &min_rate, &max_delay, &weight));
}

/* From 0 to 2: directly (10 Mbit/s, 5 ms), or by way of 1 (20 Mbit/s, 30 ms). */
static void make_solver(void) {
    const uint8_t transit[] = {0, 1, 0};
    const uint32_t from[] = {0, 0, 1}, to[] = {2, 1, 2};
    const double capacity[] = {10, 20, 25}, delay[] = {5, 10, 20};
    OK(flowbound_solver_new(3, transit, 3, from, to, capacity, delay, 1, from, to, &solver));
    OK(flowbound_set_gap(solver, 1e-6));
    OK(flowbound_set_threads(solver, 2));
    OK(flowbound_set_time_limit(solver, INFINITY));
}

static void read_a_solution(void) {
    OK(flowbound_set_progress(solver, hear, &heard));
    solve();
    OK(flowbound_set_progress(solver, NULL, NULL));
    HOLDS(heard.stage <= FLOWBOUND_STAGE_POLISHING && heard.round > 0 && heard.seconds >= 0);
    HOLDS(!(heard.value > 30.001) && !(heard.bound < 29.999) && !(heard.gap < 0));

    HOLDS(found->status == FLOWBOUND_STATUS_OPTIMAL && found->stop == FLOWBOUND_STOP_FINISHED);
    HOLDS(!*found->reason && !*found->notes && found->gap <= 1e-6 && found->seconds >= 0);
    HOLDS(isnan(found->relaxation) && isnan(found->rate_factor));
    NEAR(found->value, 30);
    NEAR(found->bound, 30);
    HOLDS(found->demand_count == 1 && found->path_count == 2 && found->link_count == 3);
    HOLDS(found->demand_first_path[0] == 0 && found->demand_first_path[1] == 2);
    HOLDS(found->path_first_hop[1] == 1 && found->path_first_hop[2] == 3);
    HOLDS(found->hop_link[0] == 0 && found->hop_link[1] == 1 && found->hop_link[2] == 2);
    NEAR(found->demand_rate[0], 30);
    NEAR(found->demand_max_delay[0], 30);
    NEAR(found->path_rate[1], 20);
    NEAR(found->path_delay[0], 5);
    NEAR(found->link_load[2], 20);
    NEAR(found->link_price[1], 1);
}

static void try_objectives_and_curves(void) {
    const double scale = 10, alpha = 2, exponent = 2, concave[] = {0, 0, 10, 20, 20, 25}, convex[] = {0, 0, 10, 1, 20, 11};
    const struct {
        int objective, utility, penalty;
        size_t count;
        const double *parameters;
        double value;
    } cases[] = {
        {FLOWBOUND_OBJECTIVE_THROUGHPUT, FLOWBOUND_UTILITY_LOG, -1, 1, &scale, 2 * 1.386294},
        {FLOWBOUND_OBJECTIVE_THROUGHPUT, FLOWBOUND_UTILITY_ALPHA, -1, 1, &alpha, 2 * -1.0 / 30},
        {FLOWBOUND_OBJECTIVE_THROUGHPUT, FLOWBOUND_UTILITY_PIECEWISE, -1, 6, concave, 2 * 25},
        {FLOWBOUND_OBJECTIVE_WORST_THROUGHPUT, FLOWBOUND_UTILITY_LINEAR, -1, 0, NULL, 2 * 30},
        {FLOWBOUND_OBJECTIVE_DELAY, -1, FLOWBOUND_PENALTY_POWER, 1, &exponent, 2 * 900},
        {FLOWBOUND_OBJECTIVE_DELAY, -1, FLOWBOUND_PENALTY_PIECEWISE, 6, convex, 2 * 21},
        {FLOWBOUND_OBJECTIVE_WORST_DELAY, -1, FLOWBOUND_PENALTY_LINEAR, 0, NULL, 2 * 30},
        {FLOWBOUND_OBJECTIVE_CONGESTION, -1, FLOWBOUND_PENALTY_LINEAR, 0, NULL, 0.5},
    };
    set_demand(INFINITY, 15, INFINITY, 2);
    for (size_t at = 0; at < sizeof cases / sizeof *cases; at++) {
        OK(flowbound_set_objective(solver, cases[at].objective));
        OK(cases[at].utility < 0
               ? flowbound_update_penalties(solver, 1, NULL, cases[at].penalty, cases[at].count, cases[at].parameters)
               : flowbound_update_utilities(solver, 1, NULL, cases[at].utility, cases[at].count, cases[at].parameters));
        solve();
        NEAR(found->value, cases[at].value);
    }
    OK(flowbound_set_objective(solver, FLOWBOUND_OBJECTIVE_THROUGHPUT));
}

/* Within an average of 17.5 ms, each route carries 10 Mbit/s. Within 17.5 ms, only the direct one does. */
static void try_algorithms(void) {
    set_demand(INFINITY, -INFINITY, 17.5, 1);
    OK(flowbound_set_algorithm(solver, FLOWBOUND_ALGORITHM_PASS_T));
    solve();
    HOLDS(found->status == FLOWBOUND_STATUS_RELAXED);
    NEAR(found->value, 20);

    OK(flowbound_set_algorithm(solver, FLOWBOUND_ALGORITHM_PASS));
    OK(flowbound_set_epsilon(solver, 0.25));
    OK(flowbound_set_prescale(solver, 0));
    solve();
    NEAR(found->relaxation, 20);
    NEAR(found->value, 15);
    NEAR(found->rate_factor, 0.75);
    NEAR(found->delay_factor, 4);
    NEAR(found->objective_factor, 0.75);

    OK(flowbound_set_algorithm(solver, FLOWBOUND_ALGORITHM_PASS_M));
    solve();
    NEAR(found->value, 10);
    OK(flowbound_set_algorithm(solver, FLOWBOUND_ALGORITHM_GREEDY));
    solve();
    NEAR(found->value, 10);
    OK(flowbound_set_algorithm(solver, FLOWBOUND_ALGORITHM_EXACT));
}

static void stop_and_fail(void) {
    const uint32_t direct = 0, missing = 3;
    const double down = 0, slower = 6, negative = -1;
    OK(flowbound_cancel(solver));
    solve();
    HOLDS(found->stop == FLOWBOUND_STOP_CANCELLED);
    OK(flowbound_reset_cancel(solver));

    HOLDS(flowbound_update_links(NULL, 1, &direct, &down, NULL) == FLOWBOUND_CODE_BAD_POINTER);
    HOLDS(flowbound_update_links(solver, 1, &missing, &down, NULL) == FLOWBOUND_CODE_BAD_INDEX);
    HOLDS(flowbound_update_links(solver, 1, &direct, &negative, NULL) == FLOWBOUND_CODE_BAD_VALUE);
    HOLDS(strlen(flowbound_last_error()) > 0);

    set_demand(INFINITY, 5, 17.5, 1);
    OK(flowbound_update_links(solver, 1, &direct, &down, &slower));
    solve();
    HOLDS(found->status == FLOWBOUND_STATUS_INFEASIBLE && *found->reason && isnan(found->value));
}

int main(void) {
    HOLDS(strchr(flowbound_version(), '.') != NULL);
    HOLDS(FLOWBOUND_MAX_NODES >= 1000000 && FLOWBOUND_MAX_LINKS >= 4000000);
    HOLDS(FLOWBOUND_MAX_DEMANDS >= 4000000 && FLOWBOUND_MAX_CURVE_POINTS >= 10000);
    make_solver();
    read_a_solution();
    try_objectives_and_curves();
    try_algorithms();
    stop_and_fail();
    flowbound_solution_free(found);
    flowbound_solver_free(solver);
    puts("ok");
    return EXIT_SUCCESS;
}
