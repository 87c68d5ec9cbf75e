// A safeguarded Newton iteration for the root of a rising function of x > 0.
//
// Each step takes the function's slope by ln x as a power of x, which makes it third-order. The points so far bracket the
// root. A step that would leave the bracket is replaced by bisection in ln x.
//
// Twin of crates/core/src/physics/matter/bracket.rs.

// The factor on x that removes a residual, if the slope goes as x^exponent: (1 + exponent newton)^(1/exponent), where
// `newton` is Newton's step in ln x.
fn step_factor(newton: real, exponent: real) -> real {
    if (abs(exponent) + 1.0) * abs(newton) < 0.5 {
        // A short step takes Padé's approximant of that.
        return 1.0 + 2.0 * newton / (2.0 + (exponent - 1.0) * newton);
    }
    let positive = max(exponent, 1e-3);
    let log_step = ln_1p(clamp(positive * newton, -0.99, 1e30)) / positive;
    return exponential_value(exponential_of(clamp(log_step, -30.0, 30.0)));
}

// What the iteration keeps of one evaluation.
struct Sample {
    x: real,
    slope: real,
    // The exponent of the slope there, by a model.
    exponent: real,
}

// The exponent of the slope `now`. If the `previous` sample is close, their secant corrects the model.
fn corrected_exponent(previous: Sample, now: Sample) -> real {
    let change = (now.x - previous.x) / (now.x + previous.x);
    if !within(abs(change), SECANT_NEAREST, SECANT_FARTHEST) {
        return now.exponent;
    }
    // The secant gives the exponent midway, and the model how that changes from there to here.
    let secant = (now.slope - previous.slope) / (now.slope + previous.slope) / change;
    return select(now.exponent, secant + 0.5 * (now.exponent - previous.exponent), abs(secant) < LARGEST_SECANT_EXPONENT);
}

// The values of x that a search may take.
struct Range {
    least: real,
    most: real,
}

fn range_clamp(range: Range, x: real) -> real {
    return clamp(x, range.least, range.most);
}

// Whether x lies between the two ends.
fn range_holds(range: Range, x: real) -> bool {
    return x > range.least && x < range.most;
}

// Whether x is at the lower end, and its residual says that the root lies lower still.
fn has_root_below(range: Range, x: real, residual: real) -> bool {
    return residual < 0.0 && x <= range.least;
}

// The same at the upper end.
fn has_root_above(range: Range, x: real, residual: real) -> bool {
    return residual > 0.0 && x >= range.most;
}

// Two values of x between which the root lies. An end that is not known yet lies outside the range.
struct Bracket {
    low: real,
    high: real,
    previous: Sample,
}

// A bracket of which neither end is known.
fn bracket_open(range: Range) -> Bracket {
    return Bracket(0.5 * range.least, 2.0 * range.most, Sample());
}

// Whether the bracket has shrunk to rounding. The function then jumps there, and has no root.
fn has_collapsed(bracket: Bracket) -> bool {
    return bracket.high <= bracket.low * (1.0 + BRACKET_TOLERANCE);
}

// Narrows the bracket with the `residual` at x, and gives the next x. `exponent` is a model's for the slope there.
fn bracket_advance(bracket: ptr<function, Bracket>, range: Range, x: real, residual: Residual, exponent: real) -> real {
    let now = Sample(x, residual.slope, exponent);
    let next = range_clamp(range, x * rounded(step_factor(newton_step(residual), corrected_exponent(bracket.previous, now))));
    bracket.previous = now;
    bracket.low = select(bracket.low, x, residual.value > 0.0);
    bracket.high = select(bracket.high, x, residual.value < 0.0);

    // Once both ends are known, a step may cross half of the bracket at most.
    let middle = rounded(sqrt(bracket.low)) * sqrt(bracket.high);
    let has_both_ends = bracket.low >= range.least && bracket.high <= range.most;
    let crosses_middle = select((next < middle), (next > middle), residual.value > 0.0);
    let must_bisect = !within(next, bracket.low, bracket.high) || (has_both_ends && crosses_middle);
    return select(next, range_clamp(range, middle), must_bisect);
}
