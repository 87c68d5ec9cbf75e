// What the searches for the temperature and for the density share. Twin of crates/core/src/physics/matter/search.rs.

const TEMPERATURES = Range(LEAST_T, MOST_T);

// Where a search evaluates the plasma.
struct Place {
    t: real,
    // In g/cm³.
    density: real,
}

// How far a search has come.
//
// The Coulomb correction is on in a first search. A cell searches again without it if its solution cannot hold it, or if
// there may be a second solution. In that case it then goes back to the first, unless the user's guess picks the second.
// Where the correction does not hold at the guess, a search without it goes before all that, and mostly is the only one.
struct Progress {
    corrected: bool,
    // Both searches found a solution.
    has_two_roots: bool,
    has_searched_twice: bool,
    has_first_root: bool,
    first_root: Place,
    // The user's t, or 0.
    guess: real,
}

fn start_progress(guess: real) -> Progress {
    return Progress(true, false, false, false, Place(), guess);
}

fn is_near_guess(progress: Progress, t: real, factor: real) -> bool {
    return HAS_GUESS && t < progress.guess * factor && progress.guess < t * factor;
}

// Whether the guess is at t, and on its side of this other t.
fn has_guess_beside(progress: Progress, t: real, other: real) -> bool {
    return is_near_guess(progress, t, AT_GUESS) && (other < t) == (other < progress.guess);
}

// Whether the cell has gone back to its first solution, or is bad.
fn has_nothing_to_seek(progress: Progress) -> bool {
    return status != GOOD || (progress.corrected && progress.has_searched_twice);
}

// Whether a search on one side of the correction's jump has ended, and how.
struct Ending {
    has_ended: bool,
    // It found its inputs within the range of the search.
    has_root: bool,
    // It ended at the floor or the ceiling.
    is_at_limit: bool,
    holding: Holding,
}

// Whether another search follows. If so, this moves the cell `at` its start.
fn searches_again(progress: ptr<function, Progress>, at: ptr<function, Place>, ending: Ending) -> bool {
    if !COULOMB || status != GOOD {
        return false;
    }
    let holding = ending.holding;
    let is_at_guess = is_near_guess(*progress, at.t, AT_GUESS);
    if !progress.has_searched_twice && !progress.corrected {
        progress.corrected = !(is_at_guess && (ending.has_root || ending.is_at_limit) && holding.may_drop);
        return progress.corrected;
    }
    if !progress.has_searched_twice {
        let is_root = ending.has_root && holding.may_hold;
        if holding.may_hold && !(is_root && holding.may_have_twin && !is_at_guess) {
            return false;
        }
        *progress = Progress(false, false, true, is_root, *at, progress.guess);
        return true;
    }
    let is_plain_root = ending.has_root && holding.may_drop;
    let is_nearer = progress.guess * progress.guess < at.t * progress.first_root.t;
    if progress.corrected || !progress.has_first_root || (is_plain_root && is_nearer && is_near_guess(*progress, at.t, NEAR_GUESS)) {
        return false;
    }
    progress.corrected = true;
    progress.has_two_roots = is_plain_root && !is_near_guess(*progress, progress.first_root.t, NEAR_GUESS);
    *at = progress.first_root;
    return true;
}

// Whether the cell ended without the correction, where it surely holds: neither search found a state.
fn is_in_jump(progress: Progress, holding: Holding) -> bool {
    return !progress.corrected && !holding.may_drop;
}

// A plasma, and its density in g/cm³.
struct Found {
    plasma: Plasma,
    density: real,
}
