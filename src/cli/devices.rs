//! `devices`: what there is to compute on.

use std::iter::zip;

use fermibose_core::backend::cpu::InstructionSet;
use fermibose_core::common::names::list;
use fermibose_gpu::adapters;

use super::failure::Outcome;
use super::output::say;
use crate::{Options, Precision};

pub fn run() -> Outcome {
    say!("cpu: {}, {} threads", InstructionSet::chosen()?.name(), Options::default().thread_count());
    let adapters::Found { adapters, offers } = adapters::all();
    for (number, (adapter, offer)) in zip(adapters, &offers.adapters).enumerate() {
        let wgpu::AdapterInfo { name, backend, driver, driver_info, .. } = &adapter.info;
        let kind = if adapter.is_hardware() { "hardware" } else { "software" };
        let place = offer.address().map_or(String::new(), |address| format!(" at {address}"));
        let double = if offer.has_f64 { "yes" } else { "no" };
        let owner =
            if offer.is_allotted { String::new() } else { format!("; left alone, for {}", list(&offers.limits)) };
        say!("gpu {number}: {name}; {kind}{place}, {backend:?}, driver {driver} {driver_info}; f64: {double}{owner}");
    }
    match offers.choose(None, Precision::F32) {
        Err(error) if adapters.is_empty() => say!("gpu: {error}"),
        _ => {
            for card in &offers.hidden {
                say!("gpu: {card}");
            }
        }
    }
    for precision in [Precision::F32, Precision::F64] {
        match offers.choose(None, precision).ok().filter(|_| adapters::hardware(precision).is_some()) {
            Some(number) => say!("auto, {precision}: gpu {number} if a large job times it as faster, else cpu"),
            None => say!("auto, {precision}: cpu, since no hardware GPU of this job has {precision}"),
        }
    }
    Ok(())
}
