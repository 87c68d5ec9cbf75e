// Third-order steps in the logarithm of a variable, inside a bracket.
// Twin of crates/core/src/physics/matter/bracket.rs.

// The factor on x that closes a gap of `ratio` times the slope, if that grows as this power of x.
fn factor_of(ratio: real, power: real) -> real {
    if (abs(power) + 1.0) * abs(ratio) < 0.5 {
        // Padé's approximant of (1 + power ratio)^(1/power).
        return 1.0 + 2.0 * ratio / (2.0 + (power - 1.0) * ratio);
    }
    let positive = max(power, 1e-3);
    return exp_of(clamp(ln_1p(clamp(positive * ratio, -0.99, 1e30)) / positive, -30.0, 30.0));
}

// What a search remembers of its last evaluation.
struct Earlier {
    x: real,
    slope: real,
    model_power: real,
}

// The model's power at `now`, less its error between the two evaluations if they are close but distinct.
fn power_at(earlier: Earlier, now: Earlier) -> real {
    let distance = (now.x - earlier.x) / (now.x + earlier.x);
    if !within(abs(distance), 1e-4, 0.15) {
        return now.model_power;
    }
    let measured = (now.slope - earlier.slope) / (now.slope + earlier.slope) / distance;
    return select(now.model_power, measured + 0.5 * (now.model_power - earlier.model_power), abs(measured) < 12.0);
}

// The ends of a search.
struct Range {
    least: real,
    most: real,
}

fn in_range(range: Range, x: real) -> real {
    return clamp(x, range.least, range.most);
}

// Whether the solution is below the range, and whether it is above.
fn is_under(range: Range, x: real, gap: real) -> bool {
    return gap < 0.0 && x <= range.least;
}

fn is_over(range: Range, x: real, gap: real) -> bool {
    return gap > 0.0 && x >= range.most;
}

// What is known of the root of a rising function.
struct Bracket {
    low: real,
    high: real,
    earlier: Earlier,
}

fn open_bracket(range: Range) -> Bracket {
    return Bracket(0.5 * range.least, 2.0 * range.most, Earlier());
}

// Whether it is so narrow that it holds a jump.
fn is_at_jump(bracket: Bracket) -> bool {
    return bracket.high <= bracket.low * (1.0 + BRACKET_TOLERANCE);
}

// Narrows the bracket with the `miss` at x, and gives the next x.
fn advance(bracket: ptr<function, Bracket>, range: Range, x: real, miss: Miss, model_power: real) -> real {
    let now = Earlier(x, miss.slope, model_power);
    let next = in_range(range, x * rounded(factor_of(ratio_of(miss), power_at(bracket.earlier, now))));
    bracket.earlier = now;
    bracket.low = select(bracket.low, x, miss.gap > 0.0);
    bracket.high = select(bracket.high, x, miss.gap < 0.0);
    // Once both ends are known, a step may cross half of the bracket at most.
    let middle = rounded(sqrt(bracket.low)) * sqrt(bracket.high);
    let has_both_ends = bracket.low >= range.least && bracket.high <= range.most;
    let crosses = select((next < middle), (next > middle), miss.gap > 0.0);
    let wild = !within(next, bracket.low, bracket.high) || (has_both_ends && crosses);
    return select(next, in_range(range, middle), wild);
}
