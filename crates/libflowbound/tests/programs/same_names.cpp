// A host whose own functions have names that HiGHS has too, and which shares its C++ templates.
#include <flowbound.h>

#include <iostream>
#include <map>
#include <memory>
#include <string>
#include <vector>

extern "C" {
int Ax() { return 1; }
int dot() { return 2; }
int nrm2() { return 3; }
int Highs_run() { return 4; }
}

int main() {
    const uint32_t from[] = {0, 0}, to[] = {1, 1};
    const double capacity[] = {4, 6}, delay[] = {5, 7};
    flowbound_solver *solver = nullptr;
    flowbound_solution *solution = nullptr;
    if (flowbound_solver_new(2, nullptr, 2, from, to, capacity, delay, 1, from, to, &solver) ||
        flowbound_solve(solver, &solution)) {
        std::cerr << flowbound_last_error() << '\n';
        return 1;
    }
    auto figures = std::make_shared<std::map<std::string, std::vector<double>>>();
    (*figures)["ours"].push_back(Ax() + dot() + nrm2() + Highs_run());
    std::cout << "ours " << std::to_string(int((*figures)["ours"][0])) << " theirs " << solution->value
              << solution->notes << '\n';
    flowbound_solution_free(solution);
    flowbound_solver_free(solver);
}
