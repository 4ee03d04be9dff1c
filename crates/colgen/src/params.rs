//! Tuning: a struct for each component. No value here can make an answer wrong, only slow.
//!
//! They are not public API. A benchmark varies one by name, as in `lagrangian.ramp_rounds=12`.

/// Declares the structs, their defaults, and setting a field by name.
macro_rules! params {
    ($($(#[$about:meta])* $component:ident: $Struct:ident {
        $($(#[$doc:meta])* $name:ident: $Type:ty = $default:expr,)+
    })+) => {
        /// The tuning of every component.
        #[derive(Clone, Debug, Default)]
        pub struct Params {
            $(pub(crate) $component: $Struct,)+
        }

        $(
            $(#[$about])*
            #[derive(Clone, Debug)]
            pub struct $Struct {
                $($(#[$doc])* pub $name: $Type,)+
            }

            impl Default for $Struct {
                fn default() -> Self {
                    Self { $($name: $default,)+ }
                }
            }
        )+

        impl Params {
            /// Applies an `assignment` of the form `component.name=value`.
            ///
            /// # Errors
            /// There is no such parameter, or the value is not of its type.
            pub fn set(&mut self, assignment: &str) -> Result<(), String> {
                let (name, value) = assignment.split_once('=').unwrap_or((assignment, ""));
                $($(if name == concat!(stringify!($component), ".", stringify!($name)) {
                    let unreadable = |_| format!("{name} takes a {}, not {value:?}", stringify!($Type));
                    self.$component.$name = value.parse().map_err(unreadable)?;
                    return Ok(());
                })+)+
                Err(format!("there is no parameter {name:?}; crates/colgen/src/params.rs lists them"))
            }
        }
    };
}

params! {
    /// The choice of method, and of threads.
    control: ControlParams {
        /// Up to this many demands × links, the LP usually reaches an optimal vertex in a twentieth of a second.
        small_problem: usize = 100_000,
        /// With more links than this, even a few demands can spread over more paths than the LP can afford.
        small_network: usize = 1000,
        /// Below this many demands × links, a round is over before a second thread could start on it.
        least_work_to_share: usize = 30_000,
        /// Seconds that a solve which is cut short may spend on a last checkpoint,
        grace: f64 = 0.25,
        /// or this share of its time so far.
        grace_share: f64 = 0.05,
    }

    /// Distances and label search.
    paths: PathParams {
        /// The demands of a source are cut into jobs of at most this many.
        most_targets: usize = 2048,
        /// Fastest paths are found for this many demands at a time, so that few are in memory twice.
        demands_at_a_time: usize = 65_536,
        /// With more vertices and links than this for each demand, searching from both ends beats any tree.
        elements_per_demand: usize = 50,
        /// A hierarchy with more arcs than this for each vertex and link is no quicker than Dijkstra.
        arcs_per_element: f64 = 12.0,
        /// Where demands are fewer hops than this from their sources, the two ends of a search meet quickly,
        short_path: f64 = 7.0,
        /// and a hierarchy must be this small to compete.
        arcs_per_element_if_short: f64 = 1.5,
        /// Weighing takes a step per triangle, and must pay for itself over the sources of one round.
        triangles_per_element: f64 = 0.1,
        /// Keeps the elimination itself, which cannot be interrupted, to a fraction of a second.
        most_triangles: usize = 50_000_000,
        /// A source's ball first scans this multiple of the root of links × demands.
        first_ball: f64 = 1.0,
        /// It grows once the label searches have scanned this share of what it has.
        search_per_ball: f64 = 5.0,
        /// Labels made or compared before a search gives up. Real networks need thousands, and seldom a
        /// million; this caps a graph built to explode the search at a tenth of a second and 100 MB or so.
        label_limit: usize = 4_000_000,
    }

    /// The search for each demand's cheapest column.
    pricing: PricingParams {
        /// The lanes' slopes reach this multiple of the mean price of a millisecond; few limits bind above it.
        steepest_slope: f64 = 5.0,
        /// They start at the tolerance's share of that mean, but at no less than this
        gentlest_fine: f64 = 1e-4,
        /// and no more than this: the finer the gap, the smaller the prices that are traded against delay.
        gentlest_coarse: f64 = 0.05,
        /// The share of the tolerance that goes to breaking ties by delay.
        tie_break: f64 = 0.02,
        /// Labels within this many tolerances of each other count as tied.
        tied_tolerances: f64 = 1.5,
        /// Even the smallest demand is offered a column that saves this share of its cost,
        loosest: f64 = 0.3,
        /// or this multiple of what a typical demand would be.
        loosest_factor: f64 = 30.0,
        /// A search that need not prove anything uses epsilon-dominance at this share of its tolerance.
        epsilon: f64 = 0.5,
        /// After a search gave up, epsilon is set so that a vertex keeps about this many labels.
        labels_after_explosion: f64 = 200.0,
        /// Each step finds a new corner of a convex hull, so a handful is usual. The bound holds after any number.
        hull_steps: usize = 64,
    }

    /// Partial pricing in the first-order method.
    sample: SampleParams {
        /// The share of the demands that is searched in a round.
        share: f64 = 0.1,
        /// With fewer searches than this a round is all overhead, and its estimate of the gap all noise.
        fewest_demands: f64 = 250.0,
        /// The same for sources.
        fewest_sources: f64 = 16.0,
        /// A source has this many turns for each one of its average demand.
        source_turns: f64 = 1.5,
        /// No demand waits more than this many times as long as the average one.
        longest_wait: f64 = 3.0,
        /// Where there are too few demands for that many searches, each may find this many more columns.
        most_alternatives: usize = 16,
    }

    /// The augmented Lagrangian.
    lagrangian: LagrangianParams {
        /// The first rho, as a share of what a unit of traffic is worth. A soft start spreads prices over
        /// many links, which finds good columns sooner.
        first_rho_per_worth: f64 = 0.2,
        /// The same, of what it is charged.
        first_rho_per_charge: f64 = 0.015,
        /// Later rho is this multiple of the typical link price.
        rho_per_price: f64 = 1.6,
        /// The most that rho changes in a round. It follows prices that follow it, so it must follow slowly.
        rho_step: f64 = 1.5,
        /// A link's imbalance is stuck if it changes by less than this factor in a round.
        stuck: f64 = 0.95,
        /// The factor by which a stuck link's penalty grows in a round, and by which it falls again.
        boost_step: f64 = 2.0,
        /// Enough to bridge weights that are far apart, without stalling the shifts across the link.
        most_boost: f64 = 1e3,
        /// An unpriced link has this share of the penalty. With less, traffic piles on before it reacts.
        least_softness: f64 = 0.02,
        /// From a cold start the multiplier step reaches its full length over this many rounds.
        ramp_rounds: f64 = 14.0,
        /// A round of at least this many sweeps ends by restarting from their mean.
        restart_sweeps: usize = 16,
        /// The weight of the last round's prices in those that pricing sees.
        smoothing: f64 = 0.2,
        /// Once the pricing tolerance is below this,
        rounding_tolerance: f64 = 0.02,
        /// prices are rounded to this share of it, times the typical price.
        price_step: f64 = 0.3,
        /// Under curved utilities that can hold the gap open, so after this many rounds
        coarse_rounds: usize = 30,
        /// a lower price has a finer step, down to this share of that one.
        finest_price_step: f64 = 1.0 / 64.0,
        /// The smallest demands have this many times the bias of the average one, and no more.
        most_bias_factor: f64 = 30.0,
        /// A link gets a row if this share of what the shifts could add
        likely_inflow: f64 = 0.3,
        /// would make it this full.
        nearly_full: f64 = 0.9,
        /// A floating level may fall to this share in a round.
        level_fall: f64 = 0.5,
        /// One sweep in this many takes every shift; the others take those that moved.
        shrinking_period: usize = 4,
        /// More shards take shorter steps, which costs little while each has this many terms for each row.
        terms_per_row_and_shard: f64 = 150.0,
        /// The fewest shards,
        least_shards: usize = 2,
        /// unless there are fewer demands than this.
        least_demands_to_shard: usize = 1000,
        /// The most shards.
        most_shards: usize = 16,
        /// With more demands than this, the shards' memory is freed as soon as possible, and not kept for reuse.
        most_demands_to_keep_memory: usize = 200_000,
        /// The runs of demands that make up a shard. More even out the work; fewer share fewer links.
        stripes: usize = 16,
    }

    /// Making the first-order method's flow feasible.
    feasibility: FeasibilityParams {
        /// Sweeps in a phase, at first.
        sweeps: usize = 10,
        /// Sweeps in a phase, after some that made no headway.
        most_sweeps: usize = 80,
        /// With no overload above this share, a flow is near enough to be worth
        nearly_there: f64 = 1e-4,
        /// this many times those sweeps, and the patience.
        resolve: usize = 3,
        /// The active set's margin while polishing.
        margin: f64 = 0.5,
        /// The first phases still heed the objective,
        priced_phases: usize = 3,
        /// and each multiplies rho by this.
        rho_step: f64 = 4.0,
        /// Phases where the least rates fit, so that cuts can do the rest.
        elastic_phases: usize = 2,
        /// A cut loses a whole path's worth, which may be what failed a try to end the run. Each adds this many,
        phases_per_failure: usize = 2,
        /// up to this many in all.
        most_elastic_phases: usize = 6,
        /// The most phases after those. Most repairs take one or two.
        phases: usize = 80,
        /// The same at a checkpoint that is not expected to end the run.
        early_phases: usize = 6,
        /// Polishing fails unless the worst overload falls to this share
        headway: f64 = 0.6,
        /// within this many phases.
        patience: usize = 4,
        /// Its multipliers start afresh whenever that overload has fallen to this share.
        restart: f64 = 0.1,
        /// The margin kept clear is at most this multiple of the worst overload.
        margin_per_excess: f64 = 3.0,
        /// An overload that stays within this multiple of the margin may be the margin's doing,
        margin_at_fault: f64 = 10.0,
        /// and the margin then falls to this share.
        margin_step: f64 = 0.03,
        /// Each further phase with no headway prices this many times as many demands.
        sample_step: f64 = 3.0,
        /// The share of its price that a way round an overloaded link must save.
        pricing_tolerance: f64 = 0.02,
    }

    /// How the first-order method's effort follows its noise, which is its gap as a share of what traffic pays.
    effort: EffortParams {
        /// The pricing tolerance, as a multiple of the noise.
        pricing_tolerance: f64 = 0.33,
        /// Its ceiling.
        most_pricing_tolerance: f64 = 0.2,
        /// The active set's margin, as a multiple of the noise.
        margin: f64 = 1.0,
        /// Its ceiling.
        most_margin: f64 = 0.02,
        /// How much dearer than the basic one an idle column may be and stay in the pool, likewise.
        keep: f64 = 30.0,
        /// Its ceiling. While prices are wild, a column that is dropped would soon be found again.
        most_keep: f64 = 2.0,
        /// The basic-path bias likewise. It and the pricing tolerance feed the next estimate, so they must
        /// add up to below 1.
        bias: f64 = 0.3,
        /// Its ceiling.
        most_bias: f64 = 0.02,
        /// About this share of the traffic pays the bias, which no number of sweeps would remove.
        biased: f64 = 0.7,
        /// In a re-solve, the toll as a share of what a unit pays on average, likewise.
        toll: f64 = 1.0,
        /// Its ceiling.
        most_toll: f64 = 0.02,
        /// It also includes this multiple of the bias, which alone would move traffic.
        toll_per_bias: f64 = 1.5,
        /// About this share of the traffic is held back by it.
        tolled: f64 = 0.2,
        /// Where more is, the toll would keep open the gap that sets it. So it lasts this many rounds,
        toll_rounds: f64 = 40.0,
        /// and then halves every so many.
        toll_half_life: f64 = 10.0,
        /// Sweeps in a round while they and the search for columns keep pace,
        sweeps: f64 = 28.0,
        /// or this share of all sweeps so far.
        sweeps_share: f64 = 0.1,
        /// The fewest, however far the search lags.
        least_sweeps: f64 = 4.0,
        /// The most.
        most_sweeps: f64 = 400.0,
        /// The same in a run of only a few rounds.
        most_brief_sweeps: f64 = 32.0,
        /// A round of more sweeps than this prices a sample that much larger,
        long_round: f64 = 30.0,
        /// up to this many times.
        longest_round: f64 = 5.0,
        /// Penalties do not grow while new columns save this share of what traffic pays.
        lacking: f64 = 0.1,
        /// Prices are cut if a factor below this would take the gap to below this share of itself,
        markdown: f64 = 0.6,
        /// and the noise is below this.
        markdown_noise: f64 = 0.03,
        /// The noise assumed of prices that come from a related task, until it has been measured.
        warm_noise: f64 = 1e-3,
        /// Tolerances stop following the gap at this share of the one asked for.
        least_noise: f64 = 0.6,
        /// A phase of a repair makes this share of the sweeps of a round.
        repair_sweeps: f64 = 0.3,
        /// The share of the gap that a repair may spend on keeping clear of the capacities.
        repair_spend: f64 = 0.25,
        /// The most that a repair keeps clear of a capacity.
        most_repair_margin: f64 = 0.01,
        /// The drop tolerance is at most this multiple of the gap asked for.
        drop_per_gap: f64 = 10.0,
        /// After each failed try to end the run, the tolerances fall by this factor: they may be what failed.
        tightening: f64 = 0.4,
    }

    /// When the first-order method measures its gap.
    checkpoints: CheckpointParams {
        /// The gap that a checkpoint proves is up to this many times the one estimated.
        prudence: f64 = 1.2,
        /// Failed tries can raise that to this.
        most_prudence: f64 = 2.0,
        /// A gap that is worth proving early, for a solve that may be cut short.
        useful_gap: f64 = 0.1,
        /// The fewest rounds between two tries for that.
        least_wait: usize = 5,
        /// The most rounds between two checkpoints,
        period: f64 = 40.0,
        /// or this share of the rounds so far.
        period_share: f64 = 0.25,
        /// Progress is slow unless the measured gap falls to this share
        headway: f64 = 0.8,
        /// within this many rounds,
        patience: f64 = 100.0,
        /// or this share of the rounds so far.
        patience_share: f64 = 0.5,
    }

    /// The master LP.
    master: MasterParams {
        /// Most small problems take under 30 rounds. One that takes this many goes to the first-order method.
        small_problem_rounds: usize = 80,
        /// On a large problem, the LP's work as a multiple of the first-order method's so far.
        budget: f64 = 0.5,
        /// It gives up after this many rounds in which neither the value nor the bound has moved.
        idle_rounds: usize = 500,
        /// The share of the gap that pricing may give away.
        pricing_tolerance: f64 = 0.02,
        /// The share of the gap that the LP may leave unclaimed.
        negligible: f64 = 0.1,
        /// A link without a row gets one when it is this full: most such links would be overloaded next.
        nearly_full: f64 = 0.95,
        /// Demands that join in one round. More make each solve slower without saving rounds.
        new_members: usize = 1000,
    }

    /// Repair and local improvement.
    recovery: RecoveryParams {
        /// The share of its demand below which a flow is dropped. That costs far less than the default gap.
        drop_tolerance: f64 = 3e-4,
        /// A flow is kept in any case if it is this share of a link that it crosses.
        drop_share_of_link: f64 = 0.01,
        /// A blend's lesser path counts as at least this share of it.
        least_blend_share: f64 = 0.1,
        /// A demand is starved below this share of its best rate,
        starved: f64 = 0.5,
        /// which the LP may not see if it is below this share of the greatest.
        unseen: f64 = 1e-6,
        /// Room below this share of a demand's rate is not worth another path.
        least_move: f64 = 1e-3,
        /// The same on a small problem, whose ties are meant to be settled.
        small_least_move: f64 = 1e-5,
        /// A move frees room for further moves, but fewer each time.
        passes: usize = 40,
        /// With more demands than this, moves would pass the last scraps of room around for ever,
        large: usize = 2000,
        /// so a link then counts as full within this share of its capacity,
        large_full_within: f64 = 1e-3,
        /// and the dear kind of pass is made this many times,
        large_close_passes: usize = 2,
        /// for this share of the demands: those with most delay to save.
        close_share: f64 = 0.1,
        /// Cheap passes follow. After this many, a handful of demands at most still have a move.
        large_broad_passes: usize = 15,
    }

    /// Priorities under `throughput`.
    classes: ClassParams {
        /// A class starts with its units worth this many of the next one's.
        first_multiplier: f64 = 8.0,
        /// If it gives up too much, they grow by this factor,
        step: f64 = 4.0,
        /// up to this many times.
        most_raises: usize = 12,
        /// On a small problem it may give up nothing until this many. A curved utility always gives up a little.
        exact_raises: usize = 4,
        /// The share of the gap that a class closes to, which leaves the rest to give up.
        stage_gap: f64 = 0.5,
    }

    /// The sliding window of `max-min`. A demand's slope is 1 at the window's top.
    max_min: MaxMinParams {
        /// Each window's slopes are this many times the last one's.
        window: f64 = 30.0,
        /// A demand whose slope is above this keeps its rate from then on,
        frozen: f64 = 10.0,
        /// and its slope there is this.
        settled: f64 = 1e4,
        /// One that has all it asked for has this many times that, so that any shortage falls on the others.
        content: f64 = 100.0,
        /// A link that starts a window with this share of its capacity free starts it unpriced.
        room: f64 = 0.03,
        /// A window's alpha is this multiple of the share of the demands that it leaves short,
        alpha_per_share: f64 = 1000.0,
        /// but at least this
        least_alpha: i32 = 8,
        /// and at most this.
        most_alpha: i32 = 64,
        /// A window's rounds.
        rounds: usize = 12,
        /// With fewer demands than this, each of which then counts for more,
        few_demands: usize = 4000,
        /// or with this share of the demands short,
        many_short: f64 = 0.25,
        /// a window has this many.
        thorough_rounds: usize = 36,
        /// The rounds in which the last window's flow is made feasible,
        last_rounds: usize = 300,
        /// within this gap.
        last_gap: f64 = 1e-3,
    }

    /// Meeting limits on splitting.
    splitting: SplittingParams {
        /// A stage of a dive pins the largest demands, until they hold this share of the traffic that must move.
        stage_share: f64 = 0.4,
        /// The most stages.
        stages: usize = 12,
        /// The last one comes once this share of all traffic is left to move.
        negligible: f64 = 1e-4,
        /// Rounds of the first-order method between two stages,
        rounds: usize = 12,
        /// unless it comes within this gap first.
        gap: f64 = 1e-4,
        /// In rounding, what an overload of 100% adds to a link's price, as a multiple of the typical one.
        rho: f64 = 10.0,
        /// What is left over from a demand's other paths is placed in this many pieces.
        pieces: usize = 4,
        /// Rounds in which the pinned demands' required rates must be shown to fit.
        settling_rounds: usize = 200,
        /// The most paths in an integer program.
        most_paths: usize = 2000,
        /// The most steps in listing them.
        listing_steps: usize = 1_000_000,
        /// Its work, in nodes × variables and rows. It is a count and not a time: a few seconds' worth.
        integer_work: u64 = 3_000_000,
        /// What a solve of it costs besides its nodes, in nodes.
        root_nodes: u64 = 50,
        /// With up to this many paths it is solved to the end, whatever gap was asked for.
        few_paths: usize = 300,
    }

    /// Re-solves.
    resolve: ResolveParams {
        /// For this many rounds every demand that has lost a path is priced, besides the sample.
        urgent_rounds: usize = 4,
        /// The first-order rounds in which to show that a failure is not among the worst.
        screening_rounds: usize = 16,
        /// On a small problem, moving all traffic would cost this share of the objective: enough for the LP
        /// to see, and seldom enough to change its value.
        toll_of_value: f64 = 1e-6,
        /// Once rates are settled, traffic stays unless it would save this many times the mean delay.
        toll_in_delays: f64 = 100.0,
    }

    /// Level searches, branching, second stages and explanations.
    objective: ObjectiveParams {
        /// The share of the gap that a first stage closes to when a second stage is to use the rest.
        first_stage_gap: f64 = 0.6,
        /// A second stage proves nothing, so the first-order method stops at this gap
        second_stage_gap: f64 = 1e-2,
        /// or after this many rounds.
        second_stage_rounds: usize = 80,
        /// Rounds in which to find out whether all the traffic fits. Unless it only just does, a few are enough.
        carry_all_rounds: usize = 200,
        /// Rounds in which a test of a later class's level must give its verdict.
        later_level_rounds: usize = 300,
        /// The share of the unused gap that a second stage may spend. The rest absorbs rounding.
        spendable: f64 = 0.9,
        /// A flow that fills some link exactly may still leave this much room on the others.
        least_headroom: f64 = 1e-5,
        /// A failed test of a level goes on until its gap is this share of the overload, for a long step.
        sharpness: f64 = 0.1,
        /// Bisection takes about 30 tests and Dinkelbach's method fewer; this many mean that rounding has won.
        most_tests: usize = 200,
        /// A tree's work, in rounds × the size of a round. It is a count and not a time, so the answer is the
        /// same on every machine: a few seconds' worth.
        branching_work: u64 = 1_000_000,
        /// What a round costs besides its demands and links, in the same unit.
        round_overhead: u64 = 80,
        /// A node below the root gets this many first-order rounds; its bound is valid after any number.
        node_rounds: usize = 10,
        /// The first prices that prove infeasibility are smeared over many links. This close to the least
        /// congestion,
        explanation_gap: f64 = 1e-3,
        /// and within this many rounds, they have gathered on the real bottleneck.
        explanation_rounds: usize = 30,
    }
}

impl ObjectiveParams {
    /// What a repair may keep clear, where the least rates leave this share of every capacity `free`.
    pub fn headroom(&self, free: f64) -> f64 {
        (self.spendable * free).max(self.least_headroom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_parameter_is_set_by_name_and_a_slip_is_named() {
        let mut params = Params::default();
        params.set("lagrangian.ramp_rounds=7.5").unwrap();
        assert_eq!(params.lagrangian.ramp_rounds, 7.5);
        assert!(params.set("lagrangian.ramp=1").unwrap_err().contains("\"lagrangian.ramp\""));
        assert!(params.set("paths.label_limit=many").unwrap_err().contains("takes a usize"));
    }
}
