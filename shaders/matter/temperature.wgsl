// Energy, enthalpy, pressure or entropy → temperature, with no guess from the user.
// Twin of src/physics/matter/temperature.rs.

const TEMPERATURES = Range(LEAST_T, SEARCH_MAX);

// Where the search stands after one evaluation.
struct Standing {
    miss: Miss,
    // Whether the plasma could hold the Coulomb correction.
    holds: bool,
    found: bool,
    // The solution is below, or above, the range of the search.
    under: bool,
    beyond: bool,
}

fn standing_of(plasma: Plasma, sought: real, holds: bool) -> Standing {
    let t = plasma.electrons.t;
    let miss = miss_of(plasma, sought);
    let found = is_closed(miss);
    let under = is_under(TEMPERATURES, t, miss.gap) && !found;
    return Standing(miss, holds, found, under, is_over(TEMPERATURES, t, miss.gap) && !found);
}

fn flag_search(corrected: bool, standing: Standing) {
    let miss = standing.miss;
    flag(!corrected && standing.holds && !standing.under, NO_SOLUTION);
    flag(standing.under && HAS_FLOOR, FLOORED);
    flag(standing.under && -miss.gap > miss.slope + 4.0 * miss.noise && GIVEN != GIVEN_ENTROPY, BELOW_COLD_LIMIT);
    flag(is_vague(miss) && !standing.beyond, UNDETERMINED);
    flag(standing.under || standing.beyond, OUT_OF_DOMAIN);
}

// The plasma at the temperature at which it has its target.
//
// The Coulomb correction is on in a first search. A cell whose solution cannot hold it searches again without.
fn solve_temperature(matter: Matter, sought: real) -> Plasma {
    var t = in_range(TEMPERATURES, guess_temperature(matter, sought));
    var bracket = open_bracket(TEMPERATURES);
    var corrected = true;
    for (var count = 0; count < SEARCH_STEPS; count++) {
        let solution = solution_at(electrons_at(matter, t));
        let whole = plasma_of(matter, electrons_of(solution));
        let plasma = keep_coulomb(whole, corrected);
        let standing = standing_of(plasma, sought, holds_coulomb(whole));
        if status == GOOD && !(standing.found || standing.under || standing.beyond || is_at_jump(bracket)) {
            t = advance(&bracket, TEMPERATURES, t, standing.miss, model_power(plasma));
        } else if status == GOOD && corrected && !standing.holds {
            bracket = open_bracket(TEMPERATURES);
            corrected = false;
        } else {
            flag(solution.failed, NO_SOLUTION);
            flag_search(corrected, standing);
            let electrons = heated(plasma.electrons, solution.gas, last_step(standing.miss, standing.found));
            return keep_coulomb(plasma_of(matter, electrons), corrected);
        }
    }
    flag(true, NO_SOLUTION);
    return Plasma();
}
