// The scalar density of one species over its number density. Twin of crates/core/src/physics/gas/scalar_share.rs.

fn scalar_share(psi: real, t: real) -> real {
    let variable = variable_at(psi);
    let own = rounded(variable.mantissa * pow2(clamp(variable.exponent, -40.0, 40.0)) * SHARE_SCALE);
    let x_bar = 1.0 / (own + 1.0);
    let g = rounded(select(t * sqrt(own + 1.0), t, BOSE));
    let inverse = 1.0 / (g + MASS);
    let y_bar = rounded(inverse * MASS);
    let bend = jet(SHARE_FIT, select(own * x_bar, x_bar, BOSE), sqrt(y_bar)).value;
    return rounded(y_bar * (rounded(g * inverse) * bend + 1.0));
}
