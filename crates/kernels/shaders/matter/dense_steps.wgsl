// Where a search among dense ions starts, and how its steps keep to a phase. t is kT/mc².
//
// Twin of crates/core/src/physics/matter/dense_steps.rs.

// Puts the search at this iterate.
fn put_at(goal: Goal, state: ptr<function, SearchState>, iterate: Iterate) {
    state.iterate = iterate;
    if AT_PRESSURE {
        state.matter = matter_of(iterate.density, goal.mixture);
    }
}

// The iterate at which t is `ratio` times the melting t. It has a new t, unless that is given.
fn beside_line(state: SearchState, ratio: real) -> Iterate {
    let wanted_t = rounded(melting_t(state.matter) * ratio);
    if GIVEN != GIVEN_TEMPERATURE {
        return Iterate(wanted_t, state.iterate.density);
    }
    // The melting t goes as the cube root of the density.
    let factor = min(state.iterate.t / wanted_t, 1e7);
    return Iterate(state.iterate.t, rounded(state.iterate.density * rounded(factor * factor * factor)));
}

// Whether the search can reach the melting line.
fn has_line(state: SearchState) -> bool {
    let point = beside_line(state, ONE);
    if GIVEN == GIVEN_TEMPERATURE {
        let thinnest = state.iterate.density / compression(state.matter) * LEAST_COMPRESSION;
        return point.density > thinnest && range_holds(DENSITIES, point.density);
    }
    return AT_PRESSURE || range_holds(TEMPERATURES, point.t);
}

// Sends the cell to the melting line.
fn to_line(goal: Goal, state: ptr<function, SearchState>, choice: ptr<function, PhaseChoice>) {
    if AT_PRESSURE && GIVEN == GIVEN_ENTROPY && !choice.is_on_line {
        put_at(goal, state, Iterate(state.iterate.t, safe_density(*state)));
    }
    choice.is_on_line = true;
    choice.has_seen_line = true;
    put_at(goal, state, beside_line(*state, ONE));
}

// The iterate's density, or a higher one that is surely on the side of dense matter.
fn safe_density(state: SearchState) -> real {
    return rounded(state.iterate.density * max(SAFE_COMPRESSION / compression(state.matter), ONE));
}

// A start from an energy or a pressure knows too little of a crystal's, and one in the unstable gap is of no use.
fn is_good_start(state: SearchState, is_solid: bool) -> bool {
    if !AT_PRESSURE {
        return !is_solid || GIVEN == GIVEN_ENTROPY;
    }
    let squeezed = compression(state.matter);
    return squeezed > SAFE_COMPRESSION || (!is_solid && squeezed < GAS_COMPRESSION);
}

// Improves on the start that a search has from the model with no crystal, and begins its choice of a phase.
fn dense_start(goal: Goal, state: ptr<function, SearchState>) -> PhaseChoice {
    let ideal = state.iterate;
    let matter = state.matter;
    let has_no_guess = state.choice.guess <= 0.0;
    var may_be_gas = false;
    var is_melting = false;
    if GIVEN == GIVEN_TEMPERATURE {
        let zbar = matter_zbar(matter);
        if ideal.t < zbar * sqrt(zbar) * CRITICAL_T {
            may_be_gas = !is_bound(matter) && ideal.t > melting_t(matter);
            put_at(goal, state, Iterate(ideal.t, safe_density(*state)));
        }
    } else if GIVEN == GIVEN_ENTROPY {
        let sought = target_of(matter, goal.given);
        var t = ideal.t;
        if AT_PRESSURE && t < matter.coupling {
            // That start is for ideal ions.
            t = guess_temperature(matter, sought);
        }
        if has_no_guess && t < melting_t(matter) {
            t = t_with(rough_crystal_of(matter), sought, t);
            is_melting = t > melting_t(matter);
        }
        state.iterate.t = range_clamp(TEMPERATURES, t);
    }

    let is_solid = state.iterate.t <= melting_t(state.matter);
    let can_reach_line = has_line(*state);
    var choice = phase_choice_start(is_solid, may_be_gas, ideal);
    if may_be_gas && is_solid && !can_reach_line {
        // The liquid of heavy ions can be stable where their crystal would come apart.
        phase_choice_add_liquid(&choice, Iterate(ideal.t, range_clamp(DENSITIES, beside_line(*state, ONE).density)));
    }
    // The root may be somewhat colder than the start, and would then send the search back.
    let is_doubtful = is_melting || (has_no_guess && may_have_twin(goal, state.matter, state.iterate.t * 0.8));
    if (is_doubtful || (is_solid && !is_bound(state.matter))) && can_reach_line && status == GOOD {
        if !is_melting && is_good_start(*state, is_solid) {
            phase_choice_mark(&choice, state.iterate);
        }
        to_line(goal, state, &choice);
    }
    return choice;
}

// Replaces the step that a search has taken from `plasma`, where a better one is known.
fn improved_step(goal: Goal, plasma: Plasma, last: Iterate, next: Iterate, is_early: bool) -> Iterate {
    if AT_PRESSURE {
        // Where the pressure has no slope to go by, Newton's step is far too long.
        if !resists_compression(plasma) && next.density > 4.0 * last.density {
            return Iterate(last.t, 4.0 * last.density);
        }
        return next;
    }
    let residual = residual_of(plasma, target_of(plasma.matter, goal.given));
    if !is_early || plasma.per_ion.solid_fraction < 1.0 || abs(residual.value) <= residual.slope * LONG_CRYSTAL_STEP {
        return next;
    }
    let model = rough_crystal_of(plasma.matter);
    let heat = rounded(heat_at(model, last.t).value);
    // The model's own error can make the sum negative. The next evaluation then gives the value at 0 K.
    var sought = max(heat + residual.value, heat * 1e-3);
    if GIVEN == GIVEN_ENTROPY {
        sought = heat * min(residual.value / max(plasma_entropy(plasma), SMALLEST_NORMAL) + 1.0, 1e10);
    }
    return Iterate(range_clamp(TEMPERATURES, t_with(model, sought, last.t)), next.density);
}

// Deals with a step that has crossed the melting line. Returns whether it had to be held back.
fn keep_to_phase(goal: Goal, state: ptr<function, SearchState>, choice: ptr<function, PhaseChoice>, is_first_round: bool) -> bool {
    let t = state.iterate.t;
    let t_at_line = melting_t(state.matter);
    if select((t >= t_at_line), (t <= t_at_line), choice.is_solid) {
        return false;
    }
    let is_far = t > t_at_line * OVERSHOOT || t * OVERSHOOT < t_at_line;
    if is_first_round && is_far && !choice.has_seen_line && is_bound(state.matter) {
        // The start was just in the wrong phase.
        choice.is_solid = !choice.is_solid;
        return false;
    }
    if !choice.has_seen_line && has_line(*state) {
        to_line(goal, state, choice);
        return false;
    }
    if is_far {
        var edge = beside_line(*state, select(1.0 / OVERSHOOT, OVERSHOOT, choice.is_solid));
        if GIVEN != GIVEN_TEMPERATURE {
            edge.t = range_clamp(TEMPERATURES, edge.t);
        }
        put_at(goal, state, edge);
    }
    return is_far;
}
