//! The fitted inverse that a job needs, as accurate as its set deserves.

use super::exact::Exact;
use super::reference::Reference;
use crate::cells::Species;
use crate::fit::Form;
use crate::fit::inverse::Inverse;
use crate::physics::gas::method::Method;
use crate::physics::job::Job;
use crate::{Field, Precision, Statistics};

/// `None` unless the job starts from a density of fermions.
pub fn for_job<'a>(job: &Job, form: &'a Form, precision: Precision) -> Option<&'a Inverse> {
    let is_needed = form.statistics == Statistics::Fermi && (job.is_stellar() || job.given() == Field::Rho);
    is_needed.then(|| of(form, precision))
}

/// The fitted inverse of a coefficient set for fermions.
pub fn of(form: &Form, precision: Precision) -> &Inverse {
    form.inverse(precision, || cv_error(form))
}

/// The worst relative error of cv among points where such errors peak. It can only fall short of the true worst.
pub fn cv_error(form: &Form) -> f64 {
    let species = Species { statistics: Statistics::Fermi, mass: 1.0, pairs: false };
    let mut worst = 0.0_f64;
    for psi in [-1.0, 0.0, 1.0, 2.0, 2.6, 3.5, 4.5, 6.0, 8.0, 12.0, 20.0] {
        for t in [1e-6, 0.03, 0.2, 1.0, 5.0, 1e6] {
            let [fitted, exact] =
                [Reference { form, species }.state_at(psi, t, true), Exact { form, species }.state_at(psi, t, true)];
            worst = worst.max((fitted.second.cv / exact.second.cv - 1.0).abs());
        }
    }
    worst
}
