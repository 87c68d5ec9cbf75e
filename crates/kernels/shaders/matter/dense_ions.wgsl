// The two phases of the dense ions: their free energies, and the terms of the plasma that follow from those.
//
// Twin of crates/core/src/physics/matter/dense_ions.rs.

// The t = kT/mc² at which this matter melts.
fn melting_t(matter: Matter) -> real {
    return rounded(matter.coupling * (1.0 / MELTING_COUPLING));
}

// 1 for a crystal, and 0 for a liquid.
fn solid_fraction_at(matter: Matter, t: real) -> real {
    return select(ZERO, ONE, t <= melting_t(matter));
}

// One ion of each phase at the same density and temperature. A phase that was not asked for means nothing.
struct Phases {
    liquid: Ions,
    crystal: Ions,
}

// The phases that matter with this solid fraction has. On a CPU, the C++ header compiles this once for all its modes.
fn phases_of(matter: Matter, t: real, solid_fraction: real) -> Phases {
    return terms_of_phases(matter, t, solid_fraction);
}

// Both side by side, with this share of the crystal.
fn phases_mixed(phases: Phases, solid_fraction: real) -> Ions {
    let liquid = phases.liquid;
    let crystal = phases.crystal;
    return Ions(
        solid_fraction,
        blend(liquid.pressure, crystal.pressure, solid_fraction),
        blend(liquid.energy, crystal.energy, solid_fraction),
        blend(liquid.entropy, crystal.entropy, solid_fraction),
        blend(liquid.cv, crystal.cv, solid_fraction),
        blend(liquid.dp_dt, crystal.dp_dt, solid_fraction),
        blend(liquid.dp_dlnrho, crystal.dp_dlnrho, solid_fraction),
        blend(liquid.cv_slope, crystal.cv_slope, solid_fraction),
    );
}

// The value of a phase with no share is not read.
fn blend(of_liquid: real, of_crystal: real, solid_fraction: real) -> real {
    let mixture = of_liquid + solid_fraction * (of_crystal - of_liquid);
    return select(of_liquid, select(of_crystal, mixture, solid_fraction < 1.0), solid_fraction > 0.0);
}

struct FreeEnergies {
    liquid: Dual,
    crystal: Dual,
}

// Those of the two phases, as far as this solid fraction needs them.
fn free_energies(matter: Matter, t: real, solid_fraction: real) -> FreeEnergies {
    let at = variables_of(IonState(matter.coupling, t, matter_zbar(matter), matter.abar));
    let of_electrons = exchange_and_correlation(at);
    var both = FreeEnergies(of_electrons, of_electrons);
    if solid_fraction < 1.0 {
        both.liquid = dual_add(liquid_free_energy(at), of_electrons);
    }
    if solid_fraction > 0.0 {
        both.crystal = dual_add(crystal_free_energy(at), of_electrons);
    }
    return both;
}

fn terms_of_phases(matter: Matter, t: real, solid_fraction: real) -> Phases {
    let both = free_energies(matter, t, solid_fraction);
    return Phases(ions_of(both.liquid, false), ions_of(both.crystal, true));
}

fn ions_of(free_energy: Dual, is_solid: bool) -> Ions {
    let slopes = free_energy.slopes;
    let cv = slopes.y - free_energy.by_temperature.y;
    // A lattice's heat capacity goes as T³ until it nears 3. The liquid's falls slowly as it is heated.
    let frozen = max(1.0 - cv * (1.0 / 3.0), ZERO);
    let cv_slope = select(cv * -0.35, cv * frozen * (frozen + 2.0), is_solid);
    let dp_dt = free_energy.by_density.y;
    let dp_dlnrho = slopes.x + free_energy.by_density.x;
    return Ions(select(ZERO, ONE, is_solid), slopes.x, free_energy.value - slopes.y, -slopes.y, cv, dp_dt, dp_dlnrho, cv_slope);
}

// The change in the pressure, the energy and the entropy by ln abar, and then by ln zbar. The mass density is fixed, so that
// of the electrons goes as zbar/abar.
fn changes_of(free_energy: Dual) -> ByComposition {
    let slopes = free_energy.slopes;
    let by_density = free_energy.by_density;
    let entropy_by_abar = by_density.y - free_energy.by_temperature.w;
    let entropy_by_zbar = -by_density.y - free_energy.by_temperature.z;
    return ByComposition(
        Change(by_density.w - by_density.x, slopes.w - slopes.x + entropy_by_abar, entropy_by_abar),
        Change(by_density.z + by_density.x, slopes.z + slopes.x + entropy_by_zbar, entropy_by_zbar),
    );
}

// The same for the mixture. On a CPU, the C++ header compiles this once for all its modes.
fn changes_of_mixture(matter: Matter, t: real, solid_fraction: real) -> ByComposition {
    return changes_of_phases(matter, t, solid_fraction);
}

fn changes_of_phases(matter: Matter, t: real, solid_fraction: real) -> ByComposition {
    let both = free_energies(matter, t, solid_fraction);
    return changes_of(dual_add(dual_scaled(both.liquid, 1.0 - solid_fraction), dual_scaled(both.crystal, solid_fraction)));
}

// How the terms of `ion` follow the composition, at a fixed solid fraction.
fn dense_by_composition(matter: Matter, t: real, ion: Ions) -> ByComposition {
    let changes = changes_of_mixture(matter, t, ion.solid_fraction);
    let by_abar = changes.per_ion;
    let by_zbar = changes.per_charge;
    let over_zbar = rounded(1.0 / matter_zbar(matter));
    return ByComposition(
        Change(ion.pressure - by_abar.pressure, ion.energy - by_abar.energy, ion.entropy - by_abar.entropy),
        Change(by_zbar.pressure * over_zbar, by_zbar.energy * over_zbar, by_zbar.entropy * over_zbar),
    );
}

// One ion after small steps in ln t and in ln density, to first order. It stays in its phase.
fn dense_moved(start: Ions, t_step: real, density_step: real) -> Ions {
    // The terms are over kT.
    let cooling = 1.0 / (t_step + 1.0);
    return Ions(
        start.solid_fraction,
        rounded((start.pressure + start.dp_dt * t_step + (start.dp_dlnrho - start.pressure) * density_step) * cooling),
        rounded((start.energy + start.cv * t_step + (start.pressure - start.dp_dt) * density_step) * cooling),
        start.entropy + start.cv * t_step - start.dp_dt * density_step,
        start.cv + start.cv_slope * t_step,
        start.dp_dt + 0.5 * start.cv_slope * t_step,
        rounded((start.dp_dlnrho + 0.5 * start.dp_dt * t_step) * cooling),
        start.cv_slope,
    );
}
