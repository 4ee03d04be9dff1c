/*
 * Routes two demands between six datacentres, fails a link, and routes them again.
 *
 *     cc -std=c99 reroute.c $(pkg-config --cflags --libs flowbound) -o reroute
 */
#include <flowbound.h>
#include <stdio.h>
#include <stdlib.h>

enum { OR, VA, IR, TO, SI, SP, NODES, CABLES = 15, LINKS = 2 * CABLES, DEMANDS = 2 };

static const char *const names[NODES] = {"OR", "VA", "IR", "TO", "SI", "SP"};

static const struct cable {
    uint32_t a, b;
    double capacity, delay;
} cables[CABLES] = {
    {OR, VA, 82, 41},  {OR, IR, 86, 86},  {OR, TO, 138, 68}, {OR, SI, 74, 117}, {OR, SP, 67, 104},
    {VA, IR, 72, 54},  {VA, TO, 41, 101}, {VA, SI, 52, 127}, {VA, SP, 70, 82},  {IR, TO, 56, 138},
    {IR, SI, 44, 117}, {IR, SP, 61, 120}, {TO, SI, 166, 45}, {TO, SP, 41, 151}, {SI, SP, 33, 182},
};

static uint32_t link_from[LINKS], link_to[LINKS];

static void check(flowbound_code code) {
    if (code != FLOWBOUND_CODE_OK) {
        fprintf(stderr, "flowbound: %s\n", flowbound_last_error());
        exit(EXIT_FAILURE);
    }
}

static flowbound_solver *make_solver(void) {
    const uint32_t demand_from[DEMANDS] = {VA, OR}, demand_to[DEMANDS] = {SI, TO};
    const double max_delay[DEMANDS] = {150, 150};
    double capacity[LINKS], delay[LINKS];
    flowbound_solver *solver;

    /* Links are directed, so each cable is two. */
    for (int link = 0; link < LINKS; link++) {
        const struct cable *cable = &cables[link / 2];
        link_from[link] = link % 2 ? cable->b : cable->a;
        link_to[link] = link % 2 ? cable->a : cable->b;
        capacity[link] = cable->capacity;
        delay[link] = cable->delay;
    }
    check(flowbound_solver_new(NODES, NULL, LINKS, link_from, link_to, capacity, delay, DEMANDS, demand_from,
                               demand_to, &solver));
    check(flowbound_update_demands(solver, DEMANDS, NULL, NULL, NULL, max_delay, NULL));
    return solver;
}

static void print_path(const flowbound_solution *solution, size_t path) {
    size_t hop = solution->path_first_hop[path];
    printf("  %g Mbit/s in %g ms: %s", solution->path_rate[path], solution->path_delay[path],
           names[link_from[solution->hop_link[hop]]]);
    for (; hop < solution->path_first_hop[path + 1]; hop++) {
        printf(" -> %s", names[link_to[solution->hop_link[hop]]]);
    }
    printf("\n");
}

static void solve_and_print(flowbound_solver *solver) {
    flowbound_solution *solution;
    check(flowbound_solve(solver, &solution));
    if (solution->status == FLOWBOUND_STATUS_OPTIMAL) {
        printf("optimal: %g Mbit/s, and no flow carries more than %g\n", solution->value, solution->bound);
    } else {
        printf("not proved optimal. %s\n", solution->reason);
    }
    for (size_t path = 0; path < solution->path_count; path++) {
        print_path(solution, path);
    }
    flowbound_solution_free(solution);
}

int main(void) {
    const uint32_t va_si[2] = {14, 15};
    const double down[2] = {0, 0};
    flowbound_solver *solver = make_solver();

    check(flowbound_set_time_limit(solver, 600));
    solve_and_print(solver);

    printf("VA - SI fails\n");
    check(flowbound_update_links(solver, 2, va_si, down, NULL));
    solve_and_print(solver);

    flowbound_solver_free(solver);
    return EXIT_SUCCESS;
}
