//! What `auto` takes: the CPU, unless a timing of both shows that a GPU is clearly faster.
//!
//! A trial costs the GPU's start-up, whatever it shows. So it waits until there is work enough to make that a small part.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::{Backend, Error, Result};

/// About what it takes to find a GPU, open it and compile a shader, in seconds.
const START_UP: f64 = 0.5;
/// The work on the CPU, done and at hand, must be this many times that.
const WORTH_A_TRIAL: f64 = 10.0;
/// A GPU must take at most this share of the CPU's time, since short timings are rough.
const CLEARLY_FASTER: f64 = 0.8;
/// With fewer cells than this no GPU gains, and nothing is timed.
pub const FEWEST_CELLS: usize = 1 << 18;

/// What a backend takes for a batch, in seconds.
#[derive(Clone, Copy, Debug)]
pub struct Cost {
    pub per_call: f64,
    pub per_cell: f64,
}

impl Cost {
    fn of(self, cells: usize) -> f64 {
        self.per_call + self.per_cell * cells as f64
    }
}

/// Times the backends on some of the cells.
pub trait Stopwatch {
    /// False if it is quickly known that there is no GPU.
    fn may_have_gpu(&self) -> bool;
    /// About the seconds that the CPU takes for a cell.
    fn cpu_estimate(&self) -> Result<f64>;
    /// The costs of the CPU and the GPU, or `None` if there is no hardware GPU with the precision.
    fn both(&self) -> Result<Option<[Cost; 2]>>;
}

/// What is known of the GPU.
#[derive(Default)]
enum Gpu {
    #[default]
    Untried,
    /// A thread is timing it. The others go on with the CPU.
    OnTrial,
    /// There is none, or it failed.
    Unusable,
    /// The costs of the CPU and of the GPU.
    Timed([Cost; 2]),
}

/// What an evaluator has learnt of its backends in one precision.
#[derive(Default)]
struct Knowledge {
    cpu_estimate: Option<f64>,
    gpu: Gpu,
    /// The seconds of work that were at hand so far.
    work: f64,
    /// Why the GPU was given up, until the user is told.
    warning: Option<String>,
}

impl Knowledge {
    fn repays_a_trial(&mut self, cells: usize, stopwatch: &impl Stopwatch) -> Result<bool> {
        if !matches!(self.gpu, Gpu::Untried) || !stopwatch.may_have_gpu() {
            return Ok(false);
        }
        let per_cell = match self.cpu_estimate {
            Some(seconds) => seconds,
            None => *self.cpu_estimate.insert(stopwatch.cpu_estimate()?),
        };
        self.work += per_cell * cells as f64;
        Ok(self.work >= WORTH_A_TRIAL * START_UP)
    }
}

/// That knowledge, for all the threads that use the evaluator.
#[derive(Default)]
pub struct Auto(Mutex<Knowledge>);

impl Auto {
    fn known(&self) -> MutexGuard<'_, Knowledge> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The backend for this many cells.
    pub fn choose(&self, cells: usize, stopwatch: &impl Stopwatch) -> Result<Backend> {
        // Another thread may be timing the CPU. In a forked child that thread never ends.
        let Ok(mut known) = self.0.try_lock() else { return Ok(Backend::Cpu) };
        if known.repays_a_trial(cells, stopwatch)? {
            known.gpu = Gpu::OnTrial;
            drop(known);
            match stopwatch.both() {
                Ok(costs) => self.known().gpu = costs.map_or(Gpu::Unusable, Gpu::Timed),
                Err(error) => self.give_up_gpu(&error),
            }
            known = self.known();
        }
        Ok(match known.gpu {
            Gpu::Timed([cpu, gpu]) if gpu.of(cells) <= CLEARLY_FASTER * cpu.of(cells) => Backend::Gpu,
            _ => Backend::Cpu,
        })
    }

    pub fn give_up_gpu(&self, cause: &Error) {
        let warning = format!("{cause}; going on with the cpu backend");
        log::warn!("{warning}");
        let mut known = self.known();
        known.gpu = Gpu::Unusable;
        known.warning = Some(warning);
    }

    pub fn has_given_up_gpu(&self) -> bool {
        matches!(self.known().gpu, Gpu::Unusable)
    }

    /// Why the GPU was given up, once.
    #[cfg(any(test, feature = "cli"))]
    pub fn take_warning(&self) -> Option<String> {
        self.0.try_lock().ok()?.warning.take()
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    /// Nanoseconds per cell, and how often the GPU was tried.
    struct StandIn {
        cpu: f64,
        gpu: Result<Option<f64>>,
        trials: Cell<usize>,
    }

    fn machine(cpu: f64, gpu: Result<Option<f64>>) -> StandIn {
        StandIn { cpu, gpu, trials: Cell::new(0) }
    }

    impl Stopwatch for StandIn {
        fn may_have_gpu(&self) -> bool {
            true
        }

        fn cpu_estimate(&self) -> Result<f64> {
            Ok(self.cpu * 1e-9)
        }

        fn both(&self) -> Result<Option<[Cost; 2]>> {
            self.trials.set(self.trials.get() + 1);
            let cpu = Cost { per_call: 0.0, per_cell: self.cpu * 1e-9 };
            Ok(self.gpu.clone()?.map(|gpu| [cpu, Cost { per_call: 1e-3, per_cell: gpu * 1e-9 }]))
        }
    }

    #[test]
    fn a_gpu_is_tried_for_a_large_job_and_taken_if_it_is_faster() {
        for (cpu, gpu, cells, backend, trials) in [
            (20.0, Some(4.0), 1_000_000_000, Backend::Gpu, 1),
            // Many threads, and a fast card.
            (2.0, Some(1.0), 4_000_000_000, Backend::Gpu, 1),
            // A slow one, a tie, and none.
            (20.0, Some(90.0), 1_000_000_000, Backend::Cpu, 1),
            (20.0, Some(19.0), 1_000_000_000, Backend::Cpu, 1),
            (20.0, None, 1_000_000_000, Backend::Cpu, 1),
            // The CPU is done before the GPU would be ready.
            (20.0, Some(0.1), 16_000_000, Backend::Cpu, 0),
        ] {
            let auto = Auto::default();
            let machine = machine(cpu, Ok(gpu));
            assert_eq!(
                (auto.choose(cells, &machine).unwrap(), machine.trials.get()),
                (backend, trials),
                "{cpu} {gpu:?}"
            );
            assert_eq!(auto.take_warning(), None);
        }
    }

    #[test]
    fn many_batches_repay_one_trial() {
        let auto = Auto::default();
        let machine = machine(3.0, Ok(Some(1.0)));
        let backends: Vec<_> = (0..200).map(|_| auto.choose(16_000_000, &machine).unwrap()).collect();
        assert_eq!((backends[100], backends[110], machine.trials.get()), (Backend::Cpu, Backend::Gpu, 1));
        // A call to the GPU takes too long for so few.
        assert_eq!(auto.choose(300_000, &machine).unwrap(), Backend::Cpu);
    }

    /// A fast GPU, during whose trial another thread asks for a backend.
    struct Interrupted<'a>(&'a Auto);

    impl Stopwatch for Interrupted<'_> {
        fn may_have_gpu(&self) -> bool {
            true
        }

        fn cpu_estimate(&self) -> Result<f64> {
            Ok(20e-9)
        }

        fn both(&self) -> Result<Option<[Cost; 2]>> {
            assert!(self.0.0.try_lock().is_ok(), "the trial would hold up other threads");
            let other = machine(20.0, Ok(Some(1.0)));
            assert_eq!((self.0.choose(1_000_000_000, &other)?, other.trials.get()), (Backend::Cpu, 0));
            other.both()
        }
    }

    #[test]
    fn during_a_trial_other_threads_go_on_with_the_cpu() {
        let auto = Auto::default();
        assert_eq!(auto.choose(1_000_000_000, &Interrupted(&auto)).unwrap(), Backend::Gpu);
    }

    #[test]
    fn a_gpu_that_will_not_open_gives_a_warning_and_is_not_tried_again() {
        let auto = Auto::default();
        let machine = machine(20.0, Err(Error::Device("it will not open".into())));
        assert_eq!([(); 2].map(|()| auto.choose(1_000_000_000, &machine).unwrap()), [Backend::Cpu; 2]);
        assert!(auto.take_warning().unwrap().contains("will not open") && machine.trials.get() == 1);
    }
}
