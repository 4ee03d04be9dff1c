/*
 * Flowbound routes traffic over a wide-area network within hard delay limits, with proved bounds.
 *
 * Make a solver with `flowbound_solver_new`, give its demands their figures with
 * `flowbound_update_demands`, and call `flowbound_solve`; or make one from a file with
 * `flowbound_solver_read`. Then update and solve again as often as you like. Rates are Mbit/s and delays
 * are milliseconds. Nodes, links and demands count from 0. Texts end in a NUL, and all but paths are UTF-8.
 *
 * Errors. A call returns `FLOWBOUND_CODE_OK`, which is 0, or it changes nothing, sets its result pointer
 * to NULL and leaves a text for `flowbound_last_error`. How a solve ended is not an error: read the
 * solution's `status`. The library never prints, installs no signal handler and lets no panic out.
 * Running out of memory aborts the process.
 *
 * Ownership. Every array and text that you pass is copied before the call returns, and an array must hold
 * as many items as its count says. A pointer may be NULL only where its function says so, or its count is 0.
 * Free each solver, solution or other result once, with `flowbound_free`. A result does not depend on its
 * solver, and owns every array and text that it points to. Pass a solution by the pointer that you were
 * given, never a copy of the struct.
 *
 * Threads. Solvers are independent, and any thread may use any of them, one call at a time: a call
 * that overlaps another on the same solver, from a thread or from the progress callback, returns
 * `FLOWBOUND_CODE_BUSY`. Only `flowbound_cancel` and `flowbound_reset_cancel` may overlap other calls,
 * and nothing may overlap freeing it. Any number of threads may read any other result, or pass it to calls.
 *
 * Compatibility. A program built against this header runs with every later release. Releases add
 * functions, enum values and fields at the end of structs, so give each switch a default, and use
 * only structs that the library allocated, but for `flowbound_file`.
 */

#ifndef FLOWBOUND_H
#define FLOWBOUND_H

/* Generated from crates/ffi/src by `make header`. */

#include <math.h>
#include <stddef.h>
#include <stdint.h>

/* The release that this header belongs to. `flowbound_version` gives the library's. */
#define FLOWBOUND_VERSION "0.1.0"
#define FLOWBOUND_VERSION_MAJOR 0
#define FLOWBOUND_VERSION_MINOR 1
#define FLOWBOUND_VERSION_PATCH 0

/**
 * The most nodes in a problem.
 */
#define FLOWBOUND_MAX_NODES 1000000

/**
 * The most directed links in a problem.
 */
#define FLOWBOUND_MAX_LINKS 4000000

/**
 * The most demands in a problem.
 */
#define FLOWBOUND_MAX_DEMANDS 4000000

/**
 * The most points in a piecewise curve.
 */
#define FLOWBOUND_MAX_CURVE_POINTS 10000

/**
 * Stands for no `max_hops`, no `max_paths` or no `split_steps`.
 */
#define FLOWBOUND_NO_LIMIT 4294967295

/**
 * The most tags, or risks, in one list.
 */
#define FLOWBOUND_MAX_TAGS 1024

/**
 * The most flags in one call.
 */
#define FLOWBOUND_MAX_FLAGS 65536

/**
 * Whether a call did its work. `flowbound_last_error` says more.
 */
typedef enum flowbound_code {
    /**
     * It did.
     */
    FLOWBOUND_CODE_OK = 0,
    /**
     * A pointer that is needed is NULL, or a pointer is misaligned.
     */
    FLOWBOUND_CODE_BAD_POINTER = 1,
    /**
     * A node, link or demand does not exist, or a count is too large.
     */
    FLOWBOUND_CODE_BAD_INDEX = 2,
    /**
     * A figure is NaN or out of range, an enum value is unknown, or values do not go together.
     */
    FLOWBOUND_CODE_BAD_VALUE = 3,
    /**
     * Another call is using the solver.
     */
    FLOWBOUND_CODE_BUSY = 4,
    /**
     * The figures are beyond double precision, or the LP solver failed before any flow was found.
     */
    FLOWBOUND_CODE_NUMERICAL = 5,
    /**
     * A bug in Flowbound. The solver may refuse further calls; it can still be freed.
     */
    FLOWBOUND_CODE_INTERNAL = 6,
    /**
     * A file cannot be read or written, or its content is not sound.
     */
    FLOWBOUND_CODE_BAD_FILE = 7,
} flowbound_code;

/**
 * What to optimise. Under those that maximise, a demand carries between its `min_rate` and its
 * `rate`. The others fix its traffic at its `min_rate`, or at its `rate` where it has no `min_rate`.
 */
typedef enum flowbound_objective {
    /**
     * Maximise the sum of weight x utility. The default.
     */
    FLOWBOUND_OBJECTIVE_THROUGHPUT = 0,
    /**
     * Maximise the least weight x utility.
     */
    FLOWBOUND_OBJECTIVE_WORST_THROUGHPUT = 1,
    /**
     * Minimise the sum of weight x penalty.
     */
    FLOWBOUND_OBJECTIVE_DELAY = 2,
    /**
     * Minimise the greatest weight x penalty.
     */
    FLOWBOUND_OBJECTIVE_WORST_DELAY = 3,
    /**
     * Minimise the greatest load / capacity, which may exceed 1.
     */
    FLOWBOUND_OBJECTIVE_CONGESTION = 4,
    /**
     * Minimise the sum of rate x delay over all paths: a least-cost flow.
     */
    FLOWBOUND_OBJECTIVE_TOTAL_DELAY = 5,
    /**
     * Maximise the least rate / weight, then the next least, and so on. The value is the least.
     */
    FLOWBOUND_OBJECTIVE_MAX_MIN = 6,
} flowbound_objective;

/**
 * What a solve is busy with.
 */
typedef enum flowbound_stage {
    /**
     * Something not listed here.
     */
    FLOWBOUND_STAGE_OTHER = 0,
    /**
     * Looking for any flow that meets the required rates.
     */
    FLOWBOUND_STAGE_FEASIBILITY = 1,
    /**
     * The first-order method: moving traffic and link prices towards each other, with no LP.
     */
    FLOWBOUND_STAGE_WARM_UP = 2,
    /**
     * Solving the master LP.
     */
    FLOWBOUND_STAGE_MASTER = 3,
    /**
     * Testing levels of the worst-off demand.
     */
    FLOWBOUND_STAGE_LEVELS = 4,
    /**
     * Branching on delay caps.
     */
    FLOWBOUND_STAGE_BRANCHING = 5,
    /**
     * Choosing the most sensible of the best flows.
     */
    FLOWBOUND_STAGE_POLISHING = 6,
    /**
     * Trying failures. `round` counts those that are done.
     */
    FLOWBOUND_STAGE_FAILURES = 7,
} flowbound_stage;

/**
 * What is known about the answer.
 */
typedef enum flowbound_status {
    /**
     * Stopped with no flow.
     */
    FLOWBOUND_STATUS_UNKNOWN = 0,
    /**
     * Every limit is met and the gap is closed.
     */
    FLOWBOUND_STATUS_OPTIMAL = 1,
    /**
     * Every limit is met and the gap is open.
     */
    FLOWBOUND_STATUS_FEASIBLE = 2,
    /**
     * The flow breaks a `min_rate` or a `max_delay`, as the PASS family and greedy may.
     */
    FLOWBOUND_STATUS_RELAXED = 3,
    /**
     * Proved: no flow meets the limits.
     */
    FLOWBOUND_STATUS_INFEASIBLE = 4,
} flowbound_status;

/**
 * Why the solve stopped.
 */
typedef enum flowbound_stop {
    /**
     * The algorithm ran to its end.
     */
    FLOWBOUND_STOP_FINISHED = 0,
    /**
     * The time limit struck.
     */
    FLOWBOUND_STOP_TIME_LIMIT = 1,
    /**
     * `flowbound_cancel` was called.
     */
    FLOWBOUND_STOP_CANCELLED = 2,
    /**
     * The fixed amount of branching or path search ran out.
     */
    FLOWBOUND_STOP_WORK_LIMIT = 3,
    /**
     * The LP solver failed, or rounding error kept the gap open.
     */
    FLOWBOUND_STOP_STALLED = 4,
} flowbound_stop;

/**
 * What fails. The values are bits.
 */
typedef enum flowbound_failure_kind {
    /**
     * A link, with its reverse twin.
     */
    FLOWBOUND_FAILURE_KIND_LINK = 1,
    /**
     * A node, with all its links.
     */
    FLOWBOUND_FAILURE_KIND_NODE = 2,
    /**
     * The links that share a risk.
     */
    FLOWBOUND_FAILURE_KIND_RISK = 4,
} flowbound_failure_kind;

/**
 * How a flow is found.
 */
typedef enum flowbound_algorithm {
    /**
     * Optimises over all paths within the delay limits, and never breaks a limit. The default.
     */
    FLOWBOUND_ALGORITHM_EXACT = 0,
    /**
     * Limits average delay, then drops the slowest share epsilon of each demand.
     */
    FLOWBOUND_ALGORITHM_PASS = 1,
    /**
     * Limits average delay, then drops every path that is too slow. It may miss a `min_rate`.
     */
    FLOWBOUND_ALGORITHM_PASS_M = 2,
    /**
     * Limits average delay and keeps the whole flow. It may break a `max_delay`.
     */
    FLOWBOUND_ALGORITHM_PASS_T = 3,
    /**
     * Takes demands in order, each on the fastest paths with room. It may miss a `min_rate`.
     */
    FLOWBOUND_ALGORITHM_GREEDY = 4,
} flowbound_algorithm;

/**
 * Which method `FLOWBOUND_ALGORITHM_EXACT` and the PASS family optimise by.
 */
typedef enum flowbound_method {
    /**
     * The LP on small problems, and the first-order method on the rest. The default.
     */
    FLOWBOUND_METHOD_AUTO = 0,
    /**
     * The LP alone, to an optimal vertex whatever gap was asked for.
     */
    FLOWBOUND_METHOD_LP = 1,
    /**
     * The first-order method, to the gap asked for. The LP helps only if the gap stops shrinking.
     */
    FLOWBOUND_METHOD_FIRST_ORDER = 2,
} flowbound_method;

/**
 * The worth of a carried rate r, under the throughput objectives.
 */
typedef enum flowbound_utility {
    /**
     * r. No parameters.
     */
    FLOWBOUND_UTILITY_LINEAR = 0,
    /**
     * ln(1 + r / s). One parameter: s.
     */
    FLOWBOUND_UTILITY_LOG = 1,
    /**
     * r^(1 - a) / (1 - a), and ln r where a is 1. One parameter: a.
     */
    FLOWBOUND_UTILITY_ALPHA = 2,
    /**
     * Straight lines through concave points, flat after the last. Parameters: x0, y0, x1, y1, ...
     */
    FLOWBOUND_UTILITY_PIECEWISE = 3,
} flowbound_utility;

/**
 * The cost of a slowest path's delay M, under the delay objectives.
 */
typedef enum flowbound_penalty {
    /**
     * M. No parameters.
     */
    FLOWBOUND_PENALTY_LINEAR = 0,
    /**
     * M^p. One parameter: p, at least 1.
     */
    FLOWBOUND_PENALTY_POWER = 1,
    /**
     * Straight lines through convex points; the last slope continues. Parameters: x0, y0, x1, y1, ...
     */
    FLOWBOUND_PENALTY_PIECEWISE = 2,
} flowbound_penalty;

/**
 * A problem, its options, and the paths and prices that the next solve starts from.
 */
typedef struct flowbound_solver flowbound_solver;

/**
 * A copy of a problem, for reading only. An absent limit has the figure that the updates take for it, and
 * no pointer is NULL. For curves and positions, see `flowbound_write_problem`.
 */
typedef struct flowbound_problem {
    /**
     * What `flowbound_solver_read` assumed, dropped or did not apply, one note a line. Show them.
     */
    const char *notes;
    /**
     * What is optimised.
     */
    enum flowbound_objective objective;
    /**
     * See `flowbound_set_split_steps`.
     */
    uint32_t split_steps;
    /**
     * See `flowbound_set_max_utilisation`.
     */
    double max_utilisation;
    /**
     * The number of nodes.
     */
    size_t node_count;
    /**
     * For each node, its name.
     */
    const char *const *node_name;
    /**
     * For each node, 1 if paths may cross it, or else 0.
     */
    const uint8_t *node_transit;
    /**
     * The number of directed links. A two-way link of a file is two.
     */
    size_t link_count;
    /**
     * For each link, its name, or "".
     */
    const char *const *link_name;
    /**
     * For each link, the node that it leaves,
     */
    const uint32_t *link_from;
    /**
     * the node that it reaches,
     */
    const uint32_t *link_to;
    /**
     * its capacity,
     */
    const double *link_capacity;
    /**
     * and its delay.
     */
    const double *link_delay;
    /**
     * `link_count` + 1 entries. Link l has the tags from `link_first_tag[l]` to just before the next link's.
     */
    const size_t *link_first_tag;
    /**
     * Every link's tags.
     */
    const char *const *tag_name;
    /**
     * `link_count` + 1 entries, which index `risk_name` likewise.
     */
    const size_t *link_first_risk;
    /**
     * Every link's shared risks.
     */
    const char *const *risk_name;
    /**
     * The number of demands.
     */
    size_t demand_count;
    /**
     * For each demand, its name, or "".
     */
    const char *const *demand_name;
    /**
     * For each demand, its source,
     */
    const uint32_t *demand_from;
    /**
     * its destination,
     */
    const uint32_t *demand_to;
    /**
     * the traffic on offer,
     */
    const double *demand_rate;
    /**
     * the traffic that must be carried,
     */
    const double *demand_min_rate;
    /**
     * its delay limit,
     */
    const double *demand_max_delay;
    /**
     * its weight,
     */
    const double *demand_weight;
    /**
     * the most links on a path,
     */
    const uint32_t *demand_max_hops;
    /**
     * the most paths,
     */
    const uint32_t *demand_max_paths;
    /**
     * and its priority.
     */
    const uint32_t *demand_priority;
    /**
     * `demand_count` + 1 entries, which index `avoid_name` likewise.
     */
    const size_t *demand_first_avoid;
    /**
     * The tags that every demand avoids.
     */
    const char *const *avoid_name;
} flowbound_problem;

/**
 * The state of a solve after a round of pricing. A figure that is not known yet is NaN.
 */
typedef struct flowbound_progress {
    /**
     * What the solve is busy with.
     */
    enum flowbound_stage stage;
    /**
     * Rounds so far.
     */
    uint64_t round;
    /**
     * Time since the solve began.
     */
    double seconds;
    /**
     * The best value so far; in the PASS family, that of the relaxation.
     */
    double value;
    /**
     * The best proved bound so far.
     */
    double bound;
    /**
     * The relative distance between the two.
     */
    double gap;
    /**
     * In a study of failures, how many are to be tried; otherwise 0.
     */
    uint64_t case_count;
} flowbound_progress;

/**
 * Hears of each round, on the thread that called `flowbound_solve` or `flowbound_failures`. `progress`
 * lasts until it returns, and it must return: no exception or longjmp may leave it. To stop the solve,
 * call `flowbound_cancel`.
 */
typedef void (*flowbound_progress_callback)(const struct flowbound_progress *progress, void *context);

/**
 * A flow, with what is proved about it. It is for reading only. A figure that is not known is NaN,
 * and no pointer is NULL. With no flow there are no paths, and every rate and load is 0.
 */
typedef struct flowbound_solution {
    /**
     * What is known about the answer.
     */
    enum flowbound_status status;
    /**
     * Why the solve stopped.
     */
    enum flowbound_stop stop;
    /**
     * Why there is no flow, naming the demands or links at fault; otherwise "".
     */
    const char *reason;
    /**
     * Anything else that a person should know, one note a line; otherwise "".
     */
    const char *notes;
    /**
     * The flow's objective, with maximum delays.
     */
    double value;
    /**
     * Proved: no flow that meets every limit is better. With classes, each has its own instead.
     */
    double bound;
    /**
     * The relative distance between `value` and `bound`; with classes, the widest of their gaps.
     */
    double gap;
    /**
     * PASS family: the objective of the average-delay flow, before trimming.
     */
    double relaxation;
    /**
     * PASS family: each demand carries at least this times its required rate.
     */
    double rate_factor;
    /**
     * PASS family: no path is slower than this times its demand's limit.
     */
    double delay_factor;
    /**
     * PASS family: the value is no worse than this times the optimum, up to the relaxation's gap.
     */
    double objective_factor;
    /**
     * Wall-clock time of the solve.
     */
    double seconds;
    /**
     * The number of demands.
     */
    size_t demand_count;
    /**
     * For each demand, the traffic carried.
     */
    const double *demand_rate;
    /**
     * For each demand, its slowest path's delay; 0 with no path.
     */
    const double *demand_max_delay;
    /**
     * `demand_count` + 1 entries. Demand d has the paths from `demand_first_path[d]` to just before
     * `demand_first_path[d + 1]`, fastest first.
     */
    const size_t *demand_first_path;
    /**
     * The number of paths, over all demands.
     */
    size_t path_count;
    /**
     * For each path, the traffic on it.
     */
    const double *path_rate;
    /**
     * For each path, its delay.
     */
    const double *path_delay;
    /**
     * `path_count` + 1 entries. Path p has the hops from `path_first_hop[p]` to just before
     * `path_first_hop[p + 1]`, from its source to its destination.
     */
    const size_t *path_first_hop;
    /**
     * For each hop, its link.
     */
    const uint32_t *hop_link;
    /**
     * The number of links.
     */
    size_t link_count;
    /**
     * For each link, the traffic on it.
     */
    const double *link_load;
    /**
     * For each link, the most that room for one more Mbit/s can be worth; never negative.
     */
    const double *link_price;
    /**
     * For each path, how many of the steps of `flowbound_set_split_steps` it carries; 0 without them.
     */
    const uint32_t *path_steps;
    /**
     * Where `bound`, or infeasibility, rests on branching: the bound that the link prices prove alone.
     */
    double price_bound;
    /**
     * The number of classes, first served first. It is 0 unless there is a flow, the objective
     * maximises, and the demands have several priorities.
     */
    size_t class_count;
    /**
     * For each class, the priority of its demands.
     */
    const uint32_t *class_priority;
    /**
     * For each class, the objective over its demands alone.
     */
    const double *class_value;
    /**
     * For each class, proved: no flow that meets every limit, and serves each earlier class as well as
     * this one does, is better for it.
     */
    const double *class_bound;
    /**
     * For each class, the relative distance between its value and its bound.
     */
    const double *class_gap;
    /**
     * For each class, what `price_bound` is to `bound`.
     */
    const double *class_price_bound;
} flowbound_solution;

/**
 * What `flowbound_verify` found. It is for reading only.
 */
typedef struct flowbound_verdict {
    /**
     * How many claims are false or unproved. The solution holds if this is 0.
     */
    size_t fault_count;
    /**
     * The first few of them, one a line; otherwise "".
     */
    const char *faults;
    /**
     * What else a person should know, such as that a bound rests on branching, one note a line; otherwise "".
     */
    const char *notes;
    /**
     * The bound that the link prices prove alone, or NaN.
     */
    double proved_bound;
} flowbound_verdict;

/**
 * What a study of failures found: a row for each, worst first. It is for reading only. A figure that is not
 * known is NaN, and no pointer is NULL.
 */
typedef struct flowbound_findings {
    /**
     * The answer for the whole network. It is freed with the findings.
     */
    const struct flowbound_solution *base;
    /**
     * Whether the study ran to its end, or was cut short.
     */
    enum flowbound_stop stop;
    /**
     * How many failures were to be tried,
     */
    size_t case_count;
    /**
     * and how many of those were not reached or not finished.
     */
    size_t unfinished_count;
    /**
     * The number of rows.
     */
    size_t row_count;
    /**
     * For each row, what fails,
     */
    const enum flowbound_failure_kind *row_kind;
    /**
     * and its name, which `flowbound_failures` and the flag --fail take.
     */
    const char *const *row_name;
    /**
     * `row_count` + 1 entries. Row r fails the links from `row_first_link[r]` to just before the next row's.
     */
    const size_t *row_first_link;
    /**
     * Every row's links.
     */
    const uint32_t *failed_link;
    /**
     * For each row, the traffic of the plan in service that crossed those links,
     */
    const double *row_hit;
    /**
     * and the part of it that started or ended at a failed node. The figures below are those of the
     * other demands alone.
     */
    const double *row_own;
    /**
     * For each row, the status after re-optimising,
     */
    const enum flowbound_status *row_status;
    /**
     * why there is then no flow, or "",
     */
    const char *const *row_reason;
    /**
     * the value,
     */
    const double *row_value;
    /**
     * the bound,
     */
    const double *row_bound;
    /**
     * the traffic carried,
     */
    const double *row_carried;
    /**
     * how much less that is than in the whole network, which can be negative,
     */
    const double *row_lost;
    /**
     * the traffic that is still carried but on another path,
     */
    const double *row_moved;
    /**
     * how many more demands have no path at all,
     */
    const size_t *row_cut_off;
    /**
     * and how many more have paths, but none within their limits.
     */
    const size_t *row_too_slow;
    /**
     * `row_count` + 1 entries, which index the next two. A row has classes as a solution does.
     */
    const size_t *row_first_class;
    /**
     * For each class of each row, its priority,
     */
    const uint32_t *class_priority;
    /**
     * and the objective over its demands alone.
     */
    const double *class_value;
} flowbound_findings;

/**
 * A file on disk or in memory. It is the one struct that you may fill in yourself, and it will never grow.
 */
typedef struct flowbound_file {
    /**
     * Where the file is. With `bytes`, only what errors call it, and it may then be NULL.
     */
    const char *path;
    /**
     * The file's content, or NULL to read it from `path`.
     */
    const void *bytes;
    /**
     * The number of `bytes`.
     */
    size_t size;
} flowbound_file;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The library's version, such as "0.1.0". The text is never freed.
 */
const char *flowbound_version(void);

/**
 * What the last failed call on this thread found wrong, in UTF-8, or "" if none has failed.
 * The text lasts until another call fails on this thread. Its wording may change between releases.
 */
const char *flowbound_last_error(void);

/**
 * Makes a solver for a network and the ends of its demands, and stores it in `*solver`.
 *
 * Paths may start or end at a node whose `node_transit` is 0, but never cross it. NULL lets them cross
 * every node. Links are directed; parallel links, zero capacity and zero delay are all legal.
 * Each demand starts with no limits, a weight of 1, and a linear utility and penalty.
 */
enum flowbound_code flowbound_solver_new(size_t node_count,
                                         const uint8_t *node_transit,
                                         size_t link_count,
                                         const uint32_t *link_from,
                                         const uint32_t *link_to,
                                         const double *link_capacity,
                                         const double *link_delay,
                                         size_t demand_count,
                                         const uint32_t *demand_from,
                                         const uint32_t *demand_to,
                                         struct flowbound_solver **solver);

/**
 * Stores in `*copy` a solver with the same problem, options and last flow, for a what-if or another thread.
 * It has no progress callback, and is not cancelled.
 */
enum flowbound_code flowbound_solver_clone(struct flowbound_solver *solver, struct flowbound_solver **copy);

/**
 * `flowbound_free`, for a solver alone.
 */
void flowbound_solver_free(struct flowbound_solver *solver);

/**
 * Stores a copy of the problem as it stands in `*problem`.
 */
enum flowbound_code flowbound_get_problem(struct flowbound_solver *solver,
                                          struct flowbound_problem **problem);

/**
 * Sets the figures of `count` links, all or none. A capacity of 0 is a failure.
 *
 * `links` lists them; NULL means the first `count`. `count` is at most the number of links, and of
 * a link listed twice the later figures hold. An array of figures that is NULL leaves those as they are.
 */
enum flowbound_code flowbound_update_links(struct flowbound_solver *solver,
                                           size_t count,
                                           const uint32_t *links,
                                           const double *capacity,
                                           const double *delay);

/**
 * Sets the figures of `count` demands, all or none. They are chosen, and NULL is read, as in
 * `flowbound_update_links`.
 *
 * - `rate`: the traffic on offer; no more is carried. INFINITY is unlimited.
 * - `min_rate`: the traffic that must be carried. -INFINITY is none, which differs from 0 only under
 *   the objectives that fix each demand's traffic.
 * - `max_delay`: the limit on the slowest path that carries traffic. INFINITY is none.
 * - `weight`: multiplies the utility or the penalty.
 */
enum flowbound_code flowbound_update_demands(struct flowbound_solver *solver,
                                             size_t count,
                                             const uint32_t *demands,
                                             const double *rate,
                                             const double *min_rate,
                                             const double *max_delay,
                                             const double *weight);

/**
 * Adds `count` demands after the others, all or none. They start as those of `flowbound_solver_new` do,
 * and the next solve still starts from the last flow. To withdraw a demand, set its rates to 0.
 */
enum flowbound_code flowbound_add_demands(struct flowbound_solver *solver,
                                          size_t count,
                                          const uint32_t *demand_from,
                                          const uint32_t *demand_to);

/**
 * Names every node, every link and every demand, all or none, for reasons, errors, files and failures.
 * An array that is NULL leaves those names as they are. Nodes need different names, and start as "0",
 * "1" and so on. For a link or a demand, "" is no name.
 */
enum flowbound_code flowbound_set_names(struct flowbound_solver *solver,
                                        const char *const *node_name,
                                        const char *const *link_name,
                                        const char *const *demand_name);

/**
 * Gives one utility to `count` demands, all or none. `kind` is a `flowbound_utility`.
 * `demands` lists them; NULL means the first `count`.
 */
enum flowbound_code flowbound_update_utilities(struct flowbound_solver *solver,
                                               size_t count,
                                               const uint32_t *demands,
                                               int kind,
                                               size_t parameter_count,
                                               const double *parameters);

/**
 * Gives one penalty to `count` demands, all or none. `kind` is a `flowbound_penalty`.
 * `demands` lists them; NULL means the first `count`.
 */
enum flowbound_code flowbound_update_penalties(struct flowbound_solver *solver,
                                               size_t count,
                                               const uint32_t *demands,
                                               int kind,
                                               size_t parameter_count,
                                               const double *parameters);

/**
 * Replaces the tags of `count` links with one list, all or none. `links` lists them; NULL means the
 * first `count`. Each tag is a word such as "satellite", in UTF-8 and ended by a NUL. A tag that a
 * demand avoids must stay on some link.
 */
enum flowbound_code flowbound_update_tags(struct flowbound_solver *solver,
                                          size_t count,
                                          const uint32_t *links,
                                          size_t tag_count,
                                          const char *const *tags);

/**
 * The same for shared risks, such as "duct-7". In `flowbound_failures`, links with a risk in common fail
 * together.
 */
enum flowbound_code flowbound_update_risks(struct flowbound_solver *solver,
                                           size_t count,
                                           const uint32_t *links,
                                           size_t risk_count,
                                           const char *const *risks);

/**
 * Replaces the tags that `count` demands avoid with one list, all or none: no path of theirs crosses a
 * link with one of these. `demands` lists them; NULL means the first `count`. Some link must have each tag.
 */
enum flowbound_code flowbound_update_avoid(struct flowbound_solver *solver,
                                           size_t count,
                                           const uint32_t *demands,
                                           size_t tag_count,
                                           const char *const *tags);

/**
 * Sets the policies of `count` demands, all or none. They are chosen, and NULL is read, as in
 * `flowbound_update_links`.
 *
 * - `max_hops`: the most links on a path, from 1. The default is `FLOWBOUND_NO_LIMIT`.
 * - `max_paths`: the most paths, from 1, which is unsplittable. The default is `FLOWBOUND_NO_LIMIT`.
 * - `priority`: once every `min_rate` is met, the least is served first. The default is 0.
 *
 * A solve by the PASS family fails under `max_paths`, and where priorities make classes.
 */
enum flowbound_code flowbound_update_policies(struct flowbound_solver *solver,
                                              size_t count,
                                              const uint32_t *demands,
                                              const uint32_t *max_hops,
                                              const uint32_t *max_paths,
                                              const uint32_t *priority);

/**
 * Sets the share of every capacity that may be used: above 0, and at most the default of 1. It does not
 * apply under `FLOWBOUND_OBJECTIVE_CONGESTION`.
 */
enum flowbound_code flowbound_set_max_utilisation(struct flowbound_solver *solver, double share);

/**
 * Divides each demand's carried rate into 1 to 1024 equal steps, of which each path carries a whole number.
 * A solve by the PASS family then fails. The default, `FLOWBOUND_NO_LIMIT`, allows any split.
 */
enum flowbound_code flowbound_set_split_steps(struct flowbound_solver *solver, uint32_t steps);

/**
 * Sets what to optimise: a `flowbound_objective`.
 */
enum flowbound_code flowbound_set_objective(struct flowbound_solver *solver, int objective);

/**
 * Sets the algorithm: a `flowbound_algorithm`.
 */
enum flowbound_code flowbound_set_algorithm(struct flowbound_solver *solver, int algorithm);

/**
 * Sets the method: a `flowbound_method`.
 */
enum flowbound_code flowbound_set_method(struct flowbound_solver *solver, int method);

/**
 * Sets the relative gap to prove, from 0 to below 1. In the PASS family it applies to the
 * relaxation. The default is 1e-4.
 */
enum flowbound_code flowbound_set_gap(struct flowbound_solver *solver, double gap);

/**
 * Sets the share of each demand that PASS drops, between 0 and 1. The default is 0.03.
 */
enum flowbound_code flowbound_set_epsilon(struct flowbound_solver *solver, double epsilon);

/**
 * Unless `prescale` is 0, the default, PASS first tightens the limits so that its trimmed flow meets
 * the original ones. A solve with another algorithm then fails.
 */
enum flowbound_code flowbound_set_prescale(struct flowbound_solver *solver, int prescale);

/**
 * Makes each solve return its best flow so far after this many seconds. The default is INFINITY.
 */
enum flowbound_code flowbound_set_time_limit(struct flowbound_solver *solver, double seconds);

/**
 * Sets how many threads a solve may use, the caller's included. The default, 0, is one for each
 * core. The answer is the same on any number.
 */
enum flowbound_code flowbound_set_threads(struct flowbound_solver *solver, int threads);

/**
 * Makes later solves call `callback` with `context`, which is yours and may be NULL.
 * A NULL `callback`, the default, turns reports off.
 */
enum flowbound_code flowbound_set_progress(struct flowbound_solver *solver,
                                           flowbound_progress_callback callback,
                                           void *context);

/**
 * Solves the problem as it stands, and stores a new solution in `*solution`. It starts from the
 * solver's last flow and prices, so a re-solve is quicker and moves little traffic that need not move.
 * An infeasible problem, a time limit and cancellation all give `FLOWBOUND_CODE_OK` and a solution.
 */
enum flowbound_code flowbound_solve(struct flowbound_solver *solver, struct flowbound_solution **solution);

/**
 * Makes the next solve start from `plan` in place of the last flow. It may be any solver's, with links and
 * demands in this one's order and new ones last; for another order, see `flowbound_read_plan`. It is a
 * hint: what does not fit is ignored, and it cannot make an answer wrong.
 */
enum flowbound_code flowbound_warm_start(struct flowbound_solver *solver,
                                         const struct flowbound_solution *plan);

/**
 * Makes the running solve, and every later one until `flowbound_reset_cancel`, return its best flow
 * so far. Any thread may call it. Given a solver it only sets a flag, so a signal handler may too.
 */
enum flowbound_code flowbound_cancel(struct flowbound_solver *solver);

/**
 * Lets solves run again after `flowbound_cancel`. Any thread may call it.
 */
enum flowbound_code flowbound_reset_cancel(struct flowbound_solver *solver);

/**
 * `flowbound_free`, for a solution alone.
 */
void flowbound_solution_free(struct flowbound_solution *solution);

/**
 * Checks every claim of a solution against the problem as it stands, with none of the solver's own
 * methods, and stores what it finds in `*verdict`. A false solution gives `FLOWBOUND_CODE_OK` too.
 */
enum flowbound_code flowbound_verify(struct flowbound_solver *solver,
                                     const struct flowbound_solution *solution,
                                     struct flowbound_verdict **verdict);

/**
 * Stores in `*moved` the Mbit/s of `before` that `after` still carries, but on another path. Traffic that
 * only appears or disappears has not moved. Links and demands are matched by position. A failed call
 * leaves NaN.
 */
enum flowbound_code flowbound_moved(const struct flowbound_solution *before,
                                    const struct flowbound_solution *after,
                                    double *moved);

/**
 * Tries single failures one by one, each re-optimised from the plan in service, and stores what it finds
 * in `*findings`. The solver is unchanged. Its options hold, with the time limit over the whole study, and
 * after that or `flowbound_cancel` the rows are those that were finished.
 *
 * - `plan`: the solution in service, or NULL to solve for one.
 * - `kinds`: tries every failure of these kinds: values of `flowbound_failure_kind` joined by `|`, or 0.
 * - `names`: tries these too. Each is a link's name, "A:B" for the links between two nodes, a node or a risk.
 * - `top`: keeps only so many of the worst, which saves solving the others. 0 keeps all.
 */
enum flowbound_code flowbound_failures(struct flowbound_solver *solver,
                                       const struct flowbound_solution *plan,
                                       int kinds,
                                       size_t name_count,
                                       const char *const *names,
                                       size_t top,
                                       struct flowbound_findings **findings);

/**
 * Makes a solver for a problem or a topology in any format that the command reads, gzipped or not, and
 * stores it in `*solver`. `flowbound_get_problem` then shows what was read, and the reader's notes.
 *
 * Unless `demands` is NULL, the demands in that file replace the network's own. Each flag is one of the
 * command's input flags in one text, such as "--stretch=1.5", "--field=capacity=FwdCap" or
 * "--weight-by-rate". Figures there are plain numbers.
 */
enum flowbound_code flowbound_solver_read(const struct flowbound_file *network,
                                          const struct flowbound_file *demands,
                                          size_t flag_count,
                                          const char *const *flags,
                                          struct flowbound_solver **solver);

/**
 * Reads a solution of this very problem into `*solution`, with its figures as written, true or false:
 * see `flowbound_verify`. The solver is unchanged.
 */
enum flowbound_code flowbound_read_solution(struct flowbound_solver *solver,
                                            const struct flowbound_file *file,
                                            struct flowbound_solution **solution);

/**
 * Reads a solution of an earlier form of this problem, and stores what is left of it in `*plan`, for
 * `flowbound_warm_start`. Links and demands are matched by their names and ends, so they may have come,
 * gone or changed places. If any has, the plan claims no value or bound, and its `notes` count the paths that
 * were dropped. The solver is unchanged.
 */
enum flowbound_code flowbound_read_plan(struct flowbound_solver *solver,
                                        const struct flowbound_file *file,
                                        struct flowbound_solution **plan);

/**
 * Stores the problem as it stands in `*file`: a problem file in memory, with a NUL after its last byte.
 */
enum flowbound_code flowbound_write_problem(struct flowbound_solver *solver, struct flowbound_file **file);

/**
 * The same for a solution of that problem. Write it before you change the problem.
 */
enum flowbound_code flowbound_write_solution(struct flowbound_solver *solver,
                                             const struct flowbound_solution *solution,
                                             struct flowbound_file **file);

/**
 * Puts a file that is in memory on disk at `path`, as it is. An earlier file there is replaced whole or not
 * at all, even by a crash, and its permissions are kept. Symbolic links are followed.
 */
enum flowbound_code flowbound_save(const struct flowbound_file *file, const char *path);

/**
 * Frees anything that a call stored in a result pointer, with its arrays and texts. NULL is ignored.
 */
void flowbound_free(void *result);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* FLOWBOUND_H */
