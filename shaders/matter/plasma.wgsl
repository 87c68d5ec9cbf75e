// Electrons, positrons, ideal ions and radiation at one temperature. Twin of crates/core/src/physics/matter/plasma.rs.

// Everything is per volume, in the electron's units: those numbers fit f32 over the whole domain.

// Matter at one temperature.
struct Plasma {
    matter: Matter,
    electrons: Electrons,
    // The ions that count, and the pressure of radiation over t.
    ions: real,
    light: real,
    // The pressures of ions and of radiation.
    ion: real,
    radiation: real,
    // Per volume.
    coulomb: Coulomb,
    // In a thin gas, what is per volume underflows.
    coulomb_per_ion: Coulomb,
}

fn plasma_of(matter: Matter, electrons: Electrons) -> Plasma {
    var each = Coulomb();
    if COULOMB {
        each = coulomb_of(rounded(matter.coupling / electrons.t));
    }
    return plasma_with(matter, electrons, each);
}

// With a Coulomb correction per ion that is known.
fn plasma_with(matter: Matter, electrons: Electrons, each: Coulomb) -> Plasma {
    let t = electrons.t;
    let ions = select(ZERO, matter.ions, HAS_IONS);
    let light = select(ZERO, t * t * (t * RADIATION), HAS_RADIATION);
    let ion = rounded(ions * t);
    var coulomb = Coulomb();
    if COULOMB {
        coulomb = Coulomb(each.energy * ion, each.entropy * ions, each.cv * ions, each.cv_slope * ions);
    }
    return Plasma(matter, electrons, ions, light, ion, rounded(light * t), coulomb, each);
}

// Without radiation, the pressure of a thin, cold gas can be too small to hold in these units: its parts may be flushed to 0
// before they are below its rounding.
fn is_too_faint(plasma: Plasma) -> bool {
    return ideal_pressure(plasma) < 4e6 * SMALLEST_NORMAL;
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
    return plasma.electrons.s + ion_entropy(plasma.matter, t) * plasma.ions + 4.0 * plasma.light;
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
    let ideal = plasma.electrons.dp_dt + plasma.ions + 4.0 * plasma.light;
    return ideal + plasma.coulomb.cv * (1.0 / 3.0);
}

fn cv_of(plasma: Plasma) -> real {
    let gas = plasma.electrons.cv + 1.5 * plasma.ions;
    return gas + 12.0 * plasma.light + plasma.coulomb.cv;
}

// ∂p/∂ln density at fixed t.
fn compression_of(plasma: Plasma) -> real {
    let t = plasma.electrons.t;
    let ideal = plasma.matter.electrons * plasma.electrons.stiffness * t + plasma.ion;
    return ideal + (4.0 * plasma.coulomb.energy - plasma.coulomb.cv * t) * (1.0 / 9.0);
}

// The same per ion, counted or not, which does not underflow in a thin gas.
fn compression_per_ion(plasma: Plasma, zbar: real) -> real {
    let coulomb = plasma.coulomb_per_ion;
    let over_t = zbar * plasma.electrons.stiffness + ion_share() + (4.0 * coulomb.energy - coulomb.cv) * (1.0 / 9.0);
    return rounded(over_t * plasma.electrons.t);
}

// p − t ∂p/∂t, with the ideal ions' terms cancelled.
fn binding_of(plasma: Plasma) -> real {
    let t = plasma.electrons.t;
    let ideal = plasma.electrons.p - t * plasma.electrons.dp_dt - 3.0 * plasma.radiation;
    return ideal + (plasma.coulomb.energy - plasma.coulomb.cv * t) * (1.0 / 3.0);
}

// 1, or 0 if they are left out.
fn ion_share() -> real {
    return select(ZERO, ONE, HAS_IONS);
}

fn radiation_share() -> real {
    return select(ZERO, ONE, HAS_RADIATION);
}
