/* Prints the live heap bytes after 100 re-solves and after 1,000 more. Rust and HiGHS both use malloc. */
#include <flowbound.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>

enum { NODES = 12, LINKS = 3 * NODES, DEMANDS = NODES, SETTLING = 100, RESOLVES = 1000 };

static void check(int failed) {
    if (failed) {
        fprintf(stderr, "failed: %s\n", flowbound_last_error());
        exit(EXIT_FAILURE);
    }
}

static size_t live_bytes(void) {
    struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

/* Every rate is new, another link is down, and the algorithms take turns. */
static void resolve(flowbound_solver *solver, int round) {
    double capacity[LINKS], rate[DEMANDS];
    flowbound_solution *solution;
    for (int link = 0; link < LINKS; link++) capacity[link] = link == round % LINKS ? 0 : 40 + link;
    for (int demand = 0; demand < DEMANDS; demand++) rate[demand] = 30 + rand() % 9000 / 100.0;
    check(flowbound_update_links(solver, LINKS, NULL, capacity, NULL));
    check(flowbound_update_demands(solver, DEMANDS, NULL, rate, NULL, NULL, NULL));
    check(flowbound_set_algorithm(solver, round % (FLOWBOUND_ALGORITHM_GREEDY + 1)));
    check(flowbound_solve(solver, &solution));
    check(!(solution->value > 0));
    flowbound_solution_free(solution);
}

int main(void) {
    const int strides[3] = {1, 3, NODES - 1};
    uint32_t link_from[LINKS], link_to[LINKS], demand_from[DEMANDS], demand_to[DEMANDS];
    double delay[LINKS], max_delay[DEMANDS];
    flowbound_solver *solver;
    size_t settled;

    for (int link = 0; link < LINKS; link++) {
        link_from[link] = link / 3;
        link_to[link] = (link / 3 + strides[link % 3]) % NODES;
        delay[link] = 5 + link * 7 % 11;
    }
    for (int demand = 0; demand < DEMANDS; demand++) {
        demand_from[demand] = demand;
        demand_to[demand] = (demand + 5) % NODES;
        max_delay[demand] = 45;
    }
    check(flowbound_solver_new(NODES, NULL, LINKS, link_from, link_to, delay, delay, DEMANDS, demand_from,
                               demand_to, &solver));
    check(flowbound_update_demands(solver, DEMANDS, NULL, NULL, NULL, max_delay, NULL));
    /* More threads would bring malloc's own arenas into the count, at moments that vary. */
    check(flowbound_set_threads(solver, 1));

    for (int round = 0; round < SETTLING; round++) resolve(solver, round);
    settled = live_bytes();
    for (int round = 0; round < RESOLVES; round++) resolve(solver, round);
    printf("%zu %zu\n", settled, live_bytes());
    flowbound_solver_free(solver);
    return EXIT_SUCCESS;
}
