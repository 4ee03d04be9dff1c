//! The calls that edit links and demands, all or none.

use flowbound::{Demand, DemandId, LinkId, Penalty, Problem, Utility};
use flowbound_ffi::{self as c, Code};

use super::arguments::{Array, RARELY, Selection};
use super::assert_outcome;
use super::session::Session;
use crate::draw::Draw;

impl Session {
    pub(super) fn update_links(&mut self, draw: &mut Draw<'_, '_>) {
        let (pointer, is_sound) = self.pointer(draw);
        let links = draw.selection(self.twin.problem().links().len());
        let (count, listed) = (links.count, links.listed.pointer());
        let [capacity, delay] = [(); 2].map(|()| draw.figures_or_null(count, 0.0));
        let code =
            unsafe { c::flowbound_update_links(pointer, count, listed, capacity.pointer(), delay.pointer()) };
        self.follow(code, is_sound, |problem| {
            let (capacity, delay) = (capacity.optional(count)?, delay.optional(count)?);
            links.indices()?.into_iter().enumerate().try_for_each(|(at, index)| {
                let edited = problem.update_link(LinkId::new(index), |link| {
                    link.capacity = capacity.get(at).copied().unwrap_or(link.capacity);
                    link.delay = delay.get(at).copied().unwrap_or(link.delay);
                });
                edited.ok()
            })
        });
    }

    pub(super) fn update_demands(&mut self, draw: &mut Draw<'_, '_>) {
        let (pointer, is_sound) = self.pointer(draw);
        let demands = draw.selection(self.twin.problem().demands().len());
        let (count, listed) = (demands.count, demands.listed.pointer());
        let nones = [f64::INFINITY, f64::NEG_INFINITY, f64::INFINITY, 0.0];
        let arrays = nones.map(|none| draw.figures_or_null(count, none));
        let [rate, min_rate, max_delay, weight] = arrays.each_ref().map(Array::pointer);
        let code =
            unsafe { c::flowbound_update_demands(pointer, count, listed, rate, min_rate, max_delay, weight) };
        self.follow(code, is_sound, |problem| {
            let arrays: Vec<_> = arrays.iter().map(|array| array.optional(count)).collect::<Option<_>>()?;
            edit_demands(problem, &demands, |at, demand| {
                let limits = [&mut demand.rate, &mut demand.min_rate, &mut demand.max_delay];
                for ((limit, array), none) in limits.into_iter().zip(&arrays).zip(nones) {
                    *limit = array.get(at).map_or(*limit, |&new| (new != none).then_some(new));
                }
                demand.weight = arrays[3].get(at).copied().unwrap_or(demand.weight);
            })
        });
    }

    pub(super) fn update_utilities(&mut self, draw: &mut Draw<'_, '_>) {
        use c::Utility as Kind;
        let (value, kind) = draw.keyword(&[Kind::Linear, Kind::Log, Kind::Alpha, Kind::Piecewise]);
        let parameters = parameters(draw, kind == Some(Kind::Linear), kind == Some(Kind::Piecewise));
        let utility = match (kind, &parameters[..]) {
            (Some(Kind::Linear), []) => Some(Utility::Linear),
            (Some(Kind::Log), &[scale]) => Some(Utility::Log { scale }),
            (Some(Kind::Alpha), &[alpha]) => Some(Utility::Alpha { alpha }),
            (Some(Kind::Piecewise), _) => points(&parameters).map(|points| Utility::Piecewise(points.into())),
            _ => None,
        };
        let edit = utility.map(|utility| move |demand: &mut Demand| demand.utility = utility.clone());
        self.update_curves(draw, c::flowbound_update_utilities, value, parameters, edit);
    }

    pub(super) fn update_penalties(&mut self, draw: &mut Draw<'_, '_>) {
        use c::Penalty as Kind;
        let (value, kind) = draw.keyword(&[Kind::Linear, Kind::Power, Kind::Piecewise]);
        let parameters = parameters(draw, kind == Some(Kind::Linear), kind == Some(Kind::Piecewise));
        let penalty = match (kind, &parameters[..]) {
            (Some(Kind::Linear), []) => Some(Penalty::Linear),
            (Some(Kind::Power), &[exponent]) => Some(Penalty::Power { exponent }),
            (Some(Kind::Piecewise), _) => points(&parameters).map(|points| Penalty::Piecewise(points.into())),
            _ => None,
        };
        let edit = penalty.map(|penalty| move |demand: &mut Demand| demand.penalty = penalty.clone());
        self.update_curves(draw, c::flowbound_update_penalties, value, parameters, edit);
    }

    fn update_curves(
        &mut self,
        draw: &mut Draw<'_, '_>,
        call: unsafe extern "C" fn(*mut c::Solver, usize, *const u32, i32, usize, *const f64) -> Code,
        kind: i32,
        parameters: Vec<f64>,
        edit: Option<impl Fn(&mut Demand)>,
    ) {
        let (pointer, is_sound) = self.pointer(draw);
        let demands = draw.selection(self.twin.problem().demands().len());
        let (count, parameters) = (parameters.len(), draw.array(parameters));
        let listed = demands.listed.pointer();
        let code = unsafe { call(pointer, demands.count, listed, kind, count, parameters.pointer()) };
        self.follow(code, is_sound, |problem| {
            let edit = parameters.required(count).and(edit)?;
            edit_demands(problem, &demands, |_, demand| edit(demand))
        });
    }

    /// Edits a copy of the twin's problem, and keeps it only if the whole edit succeeds.
    pub(super) fn follow(
        &mut self,
        code: Code,
        is_sound: bool,
        edit: impl FnOnce(&mut Problem) -> Option<()>,
    ) {
        let mut problem = self.twin.problem().clone();
        if assert_outcome(code, is_sound && edit(&mut problem).is_some()) {
            *self.twin.problem_mut() = problem;
        }
    }
}

pub(super) fn edit_demands(
    problem: &mut Problem,
    demands: &Selection,
    edit: impl Fn(usize, &mut Demand),
) -> Option<()> {
    let mut indices = demands.indices()?.into_iter().enumerate();
    indices.try_for_each(|(at, index)| problem.update_demand(DemandId::new(index), |it| edit(at, it)).ok())
}

/// As many as the kind of curve takes, or rarely one more. They rise, as a curve's points must.
fn parameters(draw: &mut Draw<'_, '_>, is_linear: bool, is_piecewise: bool) -> Vec<f64> {
    let wanted = if is_piecewise { 2 * draw.within(2..=3) } else { usize::from(!is_linear) };
    let count = wanted + usize::from(draw.one_in(RARELY));
    let mut sum = 0.0;
    draw.list(count..=count, |draw| {
        sum += draw.pick(&[1.0, 0.5, 2.0, 0.0]);
        draw.spoilt(sum)
    })
}

fn points(parameters: &[f64]) -> Option<Vec<(f64, f64)>> {
    parameters.chunks(2).map(|pair| Some((pair[0], *pair.get(1)?))).collect()
}
