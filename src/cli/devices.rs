//! `devices`: what there is to compute on.

use super::failure::Outcome;
use super::output::say;
use crate::Precision;
use crate::backend::cpu;
use crate::backend::gpu::adapters;

pub fn run() -> Outcome {
    say!("cpu: {}, {} threads", cpu::instruction_set(), std::thread::available_parallelism().map_or(1, usize::from));
    let all = adapters::all();
    for adapter in &all {
        let (info, kind) = (&adapter.info, if adapter.is_hardware() { "hardware" } else { "software" });
        let double = if adapter.has(Precision::F64) { "yes" } else { "no" };
        say!(
            "gpu: {}; {kind}, {:?}, driver {} {}; f64: {double}",
            info.name,
            info.backend,
            info.driver,
            info.driver_info
        );
    }
    if all.is_empty() {
        say!("gpu: {}", adapters::NO_ADAPTER);
    }
    for precision in [Precision::F32, Precision::F64] {
        match adapters::choose(None, precision).ok().filter(|adapter| adapter.is_hardware()) {
            Some(adapter) => {
                say!("auto, {precision}: {} for a batch that repays its start-up, else cpu", adapter.info.name)
            }
            None => say!("auto, {precision}: cpu, since no hardware GPU here has {precision}"),
        }
    }
    Ok(())
}
