// Uses the header as C++ would: alone, twice, with a smart pointer and a lambda.
#include <flowbound.h>
#include <flowbound.h>

#include <iostream>
#include <memory>

int main() {
    const uint32_t from = 0, to = 1;
    const double capacity = 10, delay = 5;
    flowbound_solver *made = nullptr;
    flowbound_solver_new(2, nullptr, 1, &from, &to, &capacity, &delay, 1, &from, &to, &made);
    std::unique_ptr<flowbound_solver, decltype(&flowbound_solver_free)> solver(made, flowbound_solver_free);

    bool heard = false;
    auto listen = [](const flowbound_progress *, void *heard) { *static_cast<bool *>(heard) = true; };
    flowbound_solution *solution = nullptr;
    if (flowbound_set_algorithm(solver.get(), FLOWBOUND_ALGORITHM_PASS_T) ||
        flowbound_set_progress(solver.get(), listen, &heard) || flowbound_solve(solver.get(), &solution)) {
        std::cerr << flowbound_last_error() << '\n';
        return 1;
    }
    std::cout << FLOWBOUND_VERSION_MAJOR << '.' << FLOWBOUND_VERSION_MINOR << '.' << FLOWBOUND_VERSION_PATCH
              << " " FLOWBOUND_VERSION " " << flowbound_version() << " value " << solution->value << " heard " << heard << '\n';
    flowbound_solution_free(solution);
}
