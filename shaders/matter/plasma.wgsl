// Electrons, positrons, ideal ions and radiation at one temperature. Twin of src/physics/matter/plasma.rs.

// Everything is per volume, in the electron's units: those numbers fit f32 over the whole domain.

// Matter at one temperature.
struct Plasma {
    matter: Matter,
    electrons: Electrons,
    // The pressures of ions and of radiation.
    ion: real,
    radiation: real,
    // Per volume.
    coulomb: Coulomb,
    // In a thin gas, what is per volume underflows.
    coulomb_per_ion: Coulomb,
}

fn plasma_of(matter: Matter, electrons: Electrons) -> Plasma {
    let t = electrons.t;
    let ion = rounded(matter.ions * t);
    var each = Coulomb();
    var coulomb = Coulomb();
    if COULOMB {
        each = coulomb_of(rounded(matter.coupling / t));
        coulomb = Coulomb(each.energy * ion, each.entropy * matter.ions, each.cv * matter.ions);
    }
    return Plasma(matter, electrons, ion, rounded(radiation_over_t(t) * t), coulomb, each);
}

// Whether the correction leaves pressure and energy positive. If not, it is dropped.
fn holds_coulomb(plasma: Plasma) -> bool {
    return -plasma.coulomb.energy < coulomb_limit(plasma);
}

fn coulomb_limit(plasma: Plasma) -> real {
    return min(ideal_energy(plasma), 3.0 * ideal_pressure(plasma));
}

// What a search knows of the Coulomb correction at one state. Close to its limit, both of the first two hold.
struct Holding {
    may_hold: bool,
    may_drop: bool,
    // Whether a state that drops the correction could have the same inputs.
    may_have_twin: bool,
}

// No correction is larger than that of a lattice. A twin has less energy than that, and this state under three times
// as much. If the twin has this density, its electrons have at least the free energy of these.
fn holding_of(plasma: Plasma) -> Holding {
    if !COULOMB {
        return Holding(true, false, false);
    }
    let size = -plasma.coulomb.energy;
    let limit = coulomb_limit(plasma);
    let lattice = rounded(plasma.matter.coupling * plasma.matter.ions) * -STRONG_A;
    let free_energy = plasma.electrons.u - plasma.electrons.t * plasma.electrons.s;
    let has_room = AT_PRESSURE || free_energy < lattice * (1.0 + HOLDING_DOUBT);
    let may_hold = size < limit * (1.0 + HOLDING_DOUBT);
    let may_drop = size > limit * (1.0 - HOLDING_DOUBT);
    return Holding(may_hold, may_drop, has_room && limit < 3.0 * lattice);
}

fn keep_coulomb(plasma: Plasma, keep: bool) -> Plasma {
    var kept = plasma;
    if !keep {
        kept.coulomb = Coulomb();
        kept.coulomb_per_ion = Coulomb();
    }
    return kept;
}

fn ideal_pressure(plasma: Plasma) -> real {
    return plasma.electrons.p + plasma.ion + plasma.radiation;
}

fn ideal_energy(plasma: Plasma) -> real {
    return plasma.electrons.u + 1.5 * plasma.ion + 3.0 * plasma.radiation;
}

fn ideal_entropy(plasma: Plasma) -> real {
    let t = plasma.electrons.t;
    return plasma.electrons.s + ion_entropy(plasma.matter, t) * plasma.matter.ions + 4.0 * radiation_over_t(t);
}

fn pressure_of(plasma: Plasma) -> real {
    return ideal_pressure(plasma) + plasma.coulomb.energy * (1.0 / 3.0);
}

fn energy_of(plasma: Plasma) -> real {
    return ideal_energy(plasma) + plasma.coulomb.energy;
}

fn entropy_of(plasma: Plasma) -> real {
    return ideal_entropy(plasma) + plasma.coulomb.entropy;
}

// At fixed density.
fn dp_dt_of(plasma: Plasma) -> real {
    let ideal = plasma.electrons.dp_dt + plasma.matter.ions + 4.0 * radiation_over_t(plasma.electrons.t);
    return ideal + plasma.coulomb.cv * (1.0 / 3.0);
}

fn cv_of(plasma: Plasma) -> real {
    let gas = plasma.electrons.cv + 1.5 * plasma.matter.ions;
    return gas + 12.0 * radiation_over_t(plasma.electrons.t) + plasma.coulomb.cv;
}

// ∂p/∂ln density at fixed t.
fn compression_of(plasma: Plasma) -> real {
    let t = plasma.electrons.t;
    let ideal = plasma.matter.electrons * plasma.electrons.stiffness * t + plasma.ion;
    return ideal + (4.0 * plasma.coulomb.energy - plasma.coulomb.cv * t) * (1.0 / 9.0);
}

// The same per ion, which does not underflow in a thin gas.
fn compression_per_ion(plasma: Plasma, zbar: real) -> real {
    let coulomb = plasma.coulomb_per_ion;
    let over_t = zbar * plasma.electrons.stiffness + 1.0 + (4.0 * coulomb.energy - coulomb.cv) * (1.0 / 9.0);
    return rounded(over_t * plasma.electrons.t);
}

// p − t ∂p/∂t, with the ideal ions' terms cancelled.
fn binding_of(plasma: Plasma) -> real {
    let t = plasma.electrons.t;
    let ideal = plasma.electrons.p - t * plasma.electrons.dp_dt - 3.0 * plasma.radiation;
    return ideal + (plasma.coulomb.energy - plasma.coulomb.cv * t) * (1.0 / 3.0);
}

// The pressure of radiation over t.
fn radiation_over_t(t: real) -> real {
    return t * t * (t * RADIATION);
}
