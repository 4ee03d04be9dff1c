/*
 * One turn of a controller: reads the network and the demands, starts from the plan that the last turn
 * saved, checks the new plan, saves it, and names the failure that would hurt most.
 *
 *     cc -std=c99 controller.c $(pkg-config --cflags --libs flowbound) -o controller
 *     ./controller links.csv demands.csv plan.json --max-utilisation=0.9
 */
#include <flowbound.h>
#include <stdio.h>
#include <stdlib.h>

static void quit(const char *why) {
    fprintf(stderr, "controller: %s\n", why);
    exit(EXIT_FAILURE);
}

static void check(flowbound_code code) {
    if (code != FLOWBOUND_CODE_OK) {
        quit(flowbound_last_error());
    }
}

static void print_rates(flowbound_solver *solver, const flowbound_solution *solution) {
    flowbound_problem *problem;
    check(flowbound_get_problem(solver, &problem));
    if (*problem->notes) {
        fprintf(stderr, "%s\n", problem->notes);
    }
    for (size_t demand = 0; demand < problem->demand_count; demand++) {
        printf("%s -> %s: %g Mbit/s\n", problem->node_name[problem->demand_from[demand]],
               problem->node_name[problem->demand_to[demand]], solution->demand_rate[demand]);
    }
    flowbound_free(problem);
}

static void verify_and_save(flowbound_solver *solver, const flowbound_solution *solution, const char *path) {
    flowbound_verdict *verdict;
    flowbound_file *file;
    check(flowbound_verify(solver, solution, &verdict));
    if (verdict->fault_count > 0) {
        quit(verdict->faults);
    }
    check(flowbound_write_solution(solver, solution, &file));
    check(flowbound_save(file, path));
    flowbound_free(file);
    flowbound_free(verdict);
}

static void print_worst_failure(flowbound_solver *solver, const flowbound_solution *plan) {
    const int kinds = FLOWBOUND_FAILURE_KIND_LINK | FLOWBOUND_FAILURE_KIND_RISK;
    flowbound_findings *findings;
    check(flowbound_failures(solver, plan, kinds, 0, NULL, 1, &findings));
    if (findings->row_count > 0) {
        printf("the worst failure is %s\n", findings->row_name[0]);
    }
    flowbound_free(findings);
}

static void take_turn(const flowbound_file *network, const flowbound_file *demands, const flowbound_file *saved,
                      size_t flag_count, const char *const *flags) {
    flowbound_solver *solver;
    flowbound_solution *before, *after;
    double moved;

    check(flowbound_solver_read(network, demands, flag_count, flags, &solver));
    if (flowbound_read_plan(solver, saved, &before) == FLOWBOUND_CODE_OK) {
        check(flowbound_warm_start(solver, before));
    } else {
        printf("starting afresh: %s\n", flowbound_last_error());
    }
    check(flowbound_solve(solver, &after));
    if (after->status != FLOWBOUND_STATUS_OPTIMAL && after->status != FLOWBOUND_STATUS_FEASIBLE) {
        quit(after->reason);
    }
    verify_and_save(solver, after, saved->path);
    print_rates(solver, after);
    if (before) {
        check(flowbound_moved(before, after, &moved));
        printf("%g Mbit/s moved\n", moved);
    }
    print_worst_failure(solver, after);

    flowbound_free(before);
    flowbound_free(after);
    flowbound_free(solver);
}

int main(int argc, char **argv) {
    if (argc < 4) {
        quit("give NETWORK DEMANDS PLAN, and then any input flags as --NAME=VALUE");
    }
    const flowbound_file network = {.path = argv[1]}, demands = {.path = argv[2]}, saved = {.path = argv[3]};
    take_turn(&network, &demands, &saved, (size_t)argc - 4, (const char *const *)argv + 4);
    return EXIT_SUCCESS;
}
