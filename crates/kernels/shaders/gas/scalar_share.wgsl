// The scalar density of one species over its number density, which is the mean of m/E over its particles.
//
// The scalar density is (e − 3p)/m, which cancels for light particles. So the share has a polynomial S of its own, for
// every coefficient set:
//
//     share = (1 − y)(1 + y S(x, w)),    w = √(1 − y)
//
// x measures the degeneracy, and y how relativistic the gas is. Both run from 0 to 1. `scripts/fit_scalar_share.py`
// fits S and prints its terms: a row for each power of x − ½, and in it the powers of w − ½, both from the lowest up.
//
// Twin of crates/core/src/physics/gas/scalar_share.rs.

// The mean of m/E over a species. `variable` is the f or h of the coefficient set.
fn scalar_share(psi: real, t: real) -> real {
    let variable = variable_at(psi);
    let standard_variable = rounded(variable.mantissa * pow2(clamp(variable.exponent, -40.0, 40.0)) * SHARE_SCALE);
    let one_minus_x = 1.0 / (standard_variable + 1.0);
    let g = rounded(select(t * sqrt(standard_variable + 1.0), t, BOSE));
    let inverse = 1.0 / (g + MASS);
    let one_minus_y = rounded(inverse * MASS);
    let correction = jet(SHARE_FIT, select(standard_variable * one_minus_x, one_minus_x, BOSE), sqrt(one_minus_y)).value;
    return rounded(one_minus_y * (rounded(g * inverse) * correction + 1.0));
}
