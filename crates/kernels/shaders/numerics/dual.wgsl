// Dual numbers of the second order for a free energy: its value, with all the derivatives that thermodynamics needs.
//
// The four variables are the logarithms of the electrons' density, the temperature, and the ions' charge and mass. A compiler
// drops the derivatives that are not read, such as all those by the last two.
//
// Twin of crates/core/src/physics/numerics/dual.rs.

// A function of the four variables at a point. In a `Gradient` they are x, y, z and w.
struct Dual {
    value: real,
    slopes: Gradient,
    // The derivatives of those slopes by the first two variables.
    by_density: Gradient,
    by_temperature: Gradient,
}

// A product of powers of the four. One whose power of the temperature is 0 adds exactly nothing to an entropy, however large it is.
struct Monomial {
    value: real,
    powers: Gradient,
}

fn monomial_mul(first: Monomial, second: Monomial) -> Monomial {
    return Monomial(rounded(first.value * second.value), first.powers + second.powers);
}

fn monomial_scaled(term: Monomial, factor: real) -> Monomial {
    return Monomial(term.value * factor, term.powers);
}

// A power of a monomial, whose value the caller gives.
fn monomial_raised(term: Monomial, value: real, exponent: real) -> Monomial {
    return Monomial(value, term.powers * exponent);
}

fn monomial_sqrt(term: Monomial) -> Monomial {
    return monomial_raised(term, sqrt(term.value), 0.5);
}

// x times each factor. A compiler may not take 0 x for 0, so this does.
fn multiples(x: real, factors: Gradient) -> Gradient {
    return Gradient(
        select(x * factors.x, ZERO, factors.x == 0.0),
        select(x * factors.y, ZERO, factors.y == 0.0),
        select(x * factors.z, ZERO, factors.z == 0.0),
        select(x * factors.w, ZERO, factors.w == 0.0),
    );
}

// A function of a monomial, as one of the four variables.
fn along(term: Monomial, curve: Curve) -> Dual {
    let powers = term.powers;
    return Dual(curve.x, multiples(curve.y, powers), multiples(curve.z, powers * powers.x), multiples(curve.z, powers * powers.y));
}

fn dual(term: Monomial) -> Dual {
    return along(term, curve_power(term.value, ONE));
}

fn dual_add(first: Dual, second: Dual) -> Dual {
    return Dual(
        first.value + second.value,
        first.slopes + second.slopes,
        first.by_density + second.by_density,
        first.by_temperature + second.by_temperature,
    );
}

fn dual_scaled(own: Dual, factor: real) -> Dual {
    return Dual(own.value * factor, own.slopes * factor, own.by_density * factor, own.by_temperature * factor);
}

fn dual_sub(first: Dual, second: Dual) -> Dual {
    return dual_add(first, dual_scaled(second, -1.0));
}

fn dual_shifted(own: Dual, term: real) -> Dual {
    return Dual(own.value + term, own.slopes, own.by_density, own.by_temperature);
}

fn dual_mul(a: Dual, b: Dual) -> Dual {
    return Dual(
        rounded(a.value * b.value),
        a.slopes * b.value + b.slopes * a.value,
        a.by_density * b.value + b.by_density * a.value + a.slopes * b.slopes.x + b.slopes * a.slopes.x,
        a.by_temperature * b.value + b.by_temperature * a.value + a.slopes * b.slopes.y + b.slopes * a.slopes.y,
    );
}

// The rule for the product of the quotient and the divisor, solved for the quotient.
fn dual_div(above: Dual, below: Dual) -> Dual {
    let inverse = rounded(1.0 / below.value);
    let value = rounded(above.value * inverse);
    let slopes = (above.slopes - below.slopes * value) * inverse;
    return Dual(
        value,
        slopes,
        (above.by_density - below.by_density * value - slopes * below.slopes.x - below.slopes * slopes.x) * inverse,
        (above.by_temperature - below.by_temperature * value - slopes * below.slopes.y - below.slopes * slopes.y) * inverse,
    );
}

// The chain rule. `outer` has the value and the two derivatives of a function of `inner`.
fn dual_chain(inner: Dual, outer: Curve) -> Dual {
    return Dual(
        outer.x,
        inner.slopes * outer.y,
        inner.by_density * outer.y + inner.slopes * (outer.z * inner.slopes.x),
        inner.by_temperature * outer.y + inner.slopes * (outer.z * inner.slopes.y),
    );
}

// The logarithm of a function, whose value the caller gives.
fn dual_logarithm(inner: Dual, value: real) -> Dual {
    let inverse = 1.0 / inner.value;
    let relative = inner.slopes * inverse;
    let slopes = Gradient(rounded(relative.x), rounded(relative.y), rounded(relative.z), rounded(relative.w));
    return Dual(value, slopes, inner.by_density * inverse - slopes * slopes.x, inner.by_temperature * inverse - slopes * slopes.y);
}

// A function of `inner`. `outer` has its value, and its derivatives by the logarithm of `inner`.
fn through(inner: Dual, outer: Curve) -> Dual {
    return dual_chain(dual_logarithm(inner, ZERO), outer);
}

fn dual_exp(inner: Dual) -> Dual {
    return dual_chain(inner, curve_power(exponential_value(exponential_of(inner.value)), ONE));
}
