//! Cells for the faults that the backends have had. Every sweep of their kind has them, however short it is.
//!
//! When a long sweep finds a fault, add its cell here along with the mend.

/// psi and t of bosons.
pub const BOSONS: [[f64; 2]; 2] = [
    // In hot gas just short of condensing, `drho_dmu` and `cv` were off by large factors.
    [-1e-6, 1e4],
    [-1e-12, 30.0],
];

/// The density, the temperature, abar and ye of stellar matter.
pub const STELLAR: [[f64; 4]; 13] = [
    // After a search in degenerate matter, `gamma1` took on the error of the temperature.
    [1e9, 1e5, 12.0, 0.5],
    [2e9, 1e7, 12.0, 0.5],
    // A cell whose temperature was undetermined kept a field that had overflowed.
    [1e15, 1e5, 1.0, 1.0],
    // A faint Coulomb pressure lost its digits in f32.
    [1.5e-12, 1400.0, 80.0, 3.125e-5],
    // A still fainter one became 0 where subnormal numbers are flushed.
    [5.2e-19, 8.9e12, 1.16, 2.1e-6],
    [1e-15, 1e12, 1.0, 1e-9],
    // Among pairs that far outnumber the net electrons, the derivatives by zbar cancelled.
    [1e-3, 5e9, 4.0, 0.5],
    [1e-12, 5e9, 4.0, 0.5],
    // With no radiation, the search along an adiabat failed where pairs set in.
    [1e-10, 4e8, 4.0, 0.5],
    // After a search, the header took the electrons' fields from too long a linear move.
    [4.235953605529746e14, 1163.5045977294171, 65.79336938310131, 0.5442706753473966],
    [65618.84817876144, 637942187.7127049, 1.2401590060617007, 2.6783364463418645e-4],
    // With the Coulomb correction, a search gave the other of two states with a good status.
    [10.0, 1e5, 12.0, 0.5],
    [10.0, 813_668.0, 12.0, 0.5],
];
