//! `devices`: what there is to compute on.

use fermibose_core::backend::cpu::InstructionSet;
use fermibose_gpu::adapters;

use super::failure::Outcome;
use super::output::say;
use crate::{Options, Precision};

pub fn run() -> Outcome {
    say!("cpu: {}, {} threads", InstructionSet::chosen()?.name(), Options::default().thread_count());
    let all = adapters::all();
    for adapter in &all {
        let info = &adapter.info;
        let kind = if adapter.is_hardware() { "hardware" } else { "software" };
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
        match adapters::hardware(precision) {
            Some(adapter) => {
                say!("auto, {precision}: {} if a large job times it as faster, else cpu", adapter.info.name)
            }
            None => say!("auto, {precision}: cpu, since no hardware GPU here has {precision}"),
        }
    }
    Ok(())
}
