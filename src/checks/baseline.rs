//! The plain baseline: the paper's Table 5 as one would first write it. Scalar f64, the standard library's functions,
//! Newton's method to 1e-12, and the sums of eqs. 12 and 16 as they are printed.

const A: f64 = 0.433;
const M: f64 = 3.0;
const N: f64 = 3.0;
const P: [[f64; 4]; 4] = [
    [5.34689, 18.0517, 21.3422, 8.53240],
    [16.8441, 55.7051, 63.6901, 24.6213],
    [17.4708, 56.3902, 62.1319, 23.2602],
    [6.07364, 18.9992, 20.0285, 7.11153],
];

/// Solves eq. 15 in v = ln(f/a), from its two limits.
fn f_of(psi: f64) -> f64 {
    let mut v = if psi < 2.0 { psi - 2.0 + 4f64.ln() } else { 2.0 * (0.5 * psi + 1.0).ln() };
    for _ in 0..50 {
        let r = (1.0 + v.exp()).sqrt();
        let step = (2.0 * r + v - 2.0 * (1.0 + r).ln() - psi) / r;
        v -= step;
        if step.abs() < 1e-12 {
            break;
        }
    }
    A * v.exp()
}

/// p, u and rho.
pub fn cell(psi: f64, t: f64) -> [f64; 3] {
    let f = f_of(psi);
    let g = t * (1.0 + f).sqrt();
    let x = f / (1.0 + f);
    let y = g / (1.0 + g);
    let mut p = 0.0;
    let mut u = 0.0;
    let mut rho = 0.0;
    for (m, row) in (0..).zip(P) {
        for (n, coefficient) in (0..).zip(row) {
            let term = coefficient * f.powi(m) * g.powi(n);
            let m = f64::from(m);
            let n = f64::from(n);
            p += term;
            u += term * (1.5 + n + (1.5 - N) * y);
            rho += term * (1.0 + m + (0.25 + 0.5 * n - M) * x + (0.75 - 0.5 * N) * x * y);
        }
    }
    let energy = f * g.powf(2.5) * (1.0 + g).powf(1.5) / ((1.0 + f).powf(M + 1.0) * (1.0 + g).powf(N));
    let number = f * (g * (1.0 + g)).powf(1.5) / ((1.0 + f).powf(M + 0.5) * (1.0 + g).powf(N) * (1.0 + f / A).sqrt());
    [energy * p, energy * u, number * rho]
}

/// Fills `outputs` with the baseline's results.
pub fn run(psi: &[f64], t: &[f64], outputs: &mut [[f64; 3]]) {
    for ((&psi, &t), output) in psi.iter().zip(t).zip(outputs) {
        *output = cell(psi, t);
    }
}
