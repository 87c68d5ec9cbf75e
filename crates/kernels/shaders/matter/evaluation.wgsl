// The one way to the electrons at a net density and t = kT/mc². Every mode of `eos` takes it.
//
// | regime | the electrons come from |
// |---|---|
// | no positrons count | one species: `gas/at_density.wgsl` |
// | some do | two species: the same, with `gas/pairs.wgsl` |
// | hot | one free energy: `hot_pairs.wgsl` |
// | at the edges of that | both of the last two, faded into each other |
//
// Twin of crates/core/src/physics/matter/evaluation.rs.

// Shader only: Rust fills a block of each part, and has a function for the details.
struct Evaluation {
    summary: Summary,
    detail: Detail,
    // The detail of two species keeps its digits only with WANTS_DRHO_DT.
    has_detail: bool,
}

fn evaluate_electrons(density: real, t: real) -> Evaluation {
    var evaluation: Evaluation;
    let has_species = !is_only_hot(density, t);
    if has_species {
        let point = net_electrons_at(density, t);
        let solution = solve_at_density(point);
        evaluation = Evaluation(summary_of(solution), detail_of(point.rho, solution), WANTS_DRHO_DT || !solution.at.has_pairs);
    }
    if is_hot(density, t) {
        let hot = hot_pairs_at(density, t);
        if has_species {
            let share = hot_share(density, t);
            evaluation.summary = summary_faded(evaluation.summary, summary_of_hot(density, hot), share);
            evaluation.detail = detail_faded(evaluation.detail, detail_of_hot(t, hot), share);
        } else {
            evaluation = Evaluation(summary_of_hot(density, hot), detail_of_hot(t, hot), true);
        }
    }
    return evaluation;
}

// The C++ header calls this in a kernel that has WANTS_DRHO_DT, since its own has not.
fn evaluate_with_details(density: real, t: real) -> Detail {
    return evaluate_electrons(density, t).detail;
}
