// What the searches for the temperature and for the density share. Twin of src/physics/matter/search.rs.

const TEMPERATURES = Range(LEAST_T, SEARCH_MAX);

// Where a search evaluates the plasma.
struct Place {
    t: real,
    // In g/cm³.
    density: real,
}

// How far a search has come.
//
// The Coulomb correction is on in a first search. A cell searches again without it if its solution cannot hold it, or if
// there may be a second solution. In that case it then goes back to the first.
struct Progress {
    corrected: bool,
    // Both searches found a solution.
    has_two_roots: bool,
    has_searched_twice: bool,
    has_first_root: bool,
    first_root: Place,
}

fn start_progress() -> Progress {
    return Progress(true, false, false, false, Place());
}

// Whether the cell has gone back to its first solution, or is bad.
fn has_nothing_to_seek(progress: Progress) -> bool {
    return status != GOOD || (progress.corrected && progress.has_searched_twice);
}

// After a search on one side of the correction's jump: whether another follows. If so, this moves the cell `at` its start.
// `has_root` says that the inputs were found within the range of the search.
fn searches_again(progress: ptr<function, Progress>, at: ptr<function, Place>, has_root: bool, holding: Holding) -> bool {
    if !COULOMB || status != GOOD {
        return false;
    }
    let is_root = has_root && holding.may_hold;
    if !progress.has_searched_twice && (!holding.may_hold || (is_root && holding.may_have_twin)) {
        *progress = Progress(false, false, true, is_root, *at);
        return true;
    }
    if !progress.corrected && progress.has_first_root {
        progress.corrected = true;
        progress.has_two_roots = has_root && holding.may_drop;
        *at = progress.first_root;
        return true;
    }
    return false;
}

// Whether the cell ended without the correction, where it surely holds: neither search found a state.
fn is_in_jump(progress: Progress, holding: Holding) -> bool {
    return !progress.corrected && !holding.may_drop;
}
