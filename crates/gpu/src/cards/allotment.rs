//! Which cards are this job's. A scheduler says so in variables such as `CUDA_VISIBLE_DEVICES`, which Vulkan ignores.
//!
//! Those count the cards as their maker's own runtime does. Where we cannot be sure of that count, no card is ours.

use super::address::Address;
use super::system::{AMD, Card, INTEL, NVIDIA, System, name_of, value_in};

const CUDA: &str = "CUDA_VISIBLE_DEVICES";
const ROCR: &str = "ROCR_VISIBLE_DEVICES";
const HIP: &str = "HIP_VISIBLE_DEVICES";
const OPENCL: &str = "GPU_DEVICE_ORDINAL";
const LEVEL_ZERO: &str = "ZE_AFFINITY_MASK";

/// A card as its maker's runtime knows it.
#[derive(Clone, PartialEq)]
struct Counted {
    address: Option<Address>,
    /// Such as `GPU-8932f937-…`.
    uuid: Option<String>,
}

/// The cards of one maker that this process can reach, in the order of their numbers.
struct Numbering {
    cards: Vec<Counted>,
    is_order_known: bool,
}

/// Those of the variables that are set, as `NAME=value`.
pub fn limits(system: &System) -> Vec<String> {
    let setting = |name: &str| Some(format!("{name}={}", system.variable(name)?));
    [CUDA, ROCR, HIP, OPENCL, LEVEL_ZERO].into_iter().filter_map(setting).collect()
}

/// Whether the job may use `card`, which is one of those `offered` with their names. Once any of the variables is set, one
/// that is for the card's maker must name it.
pub fn allows(system: &System, offered: &[(Card, &str)], card: Card) -> bool {
    if limits(system).is_empty() {
        return true;
    }
    let alike: Vec<_> = offered.iter().filter(|other| other.0.vendor == card.vendor).copied().collect();
    let (numbering, lists) = match card.vendor {
        NVIDIA => (numbering_of_cuda(system, &alike), vec![system.variable(CUDA)]),
        // HIP chooses among the cards that ROCr leaves it. It reads CUDA's variable too, unless that is for other cards.
        AMD => {
            let of_cuda = system.variable(CUDA).filter(|_| !system.has("dev/nvidiactl"));
            let of_hip = system.variable(HIP).or(of_cuda).or(system.variable(OPENCL));
            (numbering_of_rocm(system, &alike), vec![system.variable(ROCR), of_hip])
        }
        INTEL => (in_unknown_order(&alike), vec![system.variable(LEVEL_ZERO)]),
        // No such variable is for the GPU of a Mac or a phone.
        _ => return true,
    };
    let lists: Vec<&str> = lists.into_iter().flatten().collect();
    let left = lists.iter().fold(numbering, |numbering, list| listed(&numbering, list));
    !lists.is_empty() && left.cards.iter().any(|left| left.address == card.address)
}

/// The cards that a list names, by their numbers or the starts of their UUIDs. As in CUDA, it ends at an entry that names none.
fn listed(numbering: &Numbering, list: &str) -> Numbering {
    let Numbering { cards, is_order_known } = numbering;
    let place_of = |entry: &str| {
        if let Ok(number) = entry.parse::<usize>() {
            return (number < cards.len()).then_some(number);
        }
        let starts_so = |uuid: &String| entry.starts_with("GPU-") && uuid.starts_with(entry);
        let mut matches = (0..cards.len()).filter(|&place| cards[place].uuid.as_ref().is_some_and(starts_so));
        matches.next().filter(|_| matches.next().is_none())
    };
    let places: Vec<_> = list.split(',').map(str::trim).map_while(place_of).collect();
    let is_by_uuid = list.split(',').all(|entry| entry.trim().starts_with("GPU-"));
    let names_all = (0..cards.len()).all(|place| places.contains(&place));
    let is_sure = *is_order_known || is_by_uuid || names_all;
    let cards = places.into_iter().filter(|_| is_sure).map(|place| cards[place].clone()).collect();
    Numbering { cards, is_order_known: *is_order_known || is_by_uuid }
}

fn in_unknown_order(offered: &[(Card, &str)]) -> Numbering {
    let cards = offered.iter().map(|(card, _)| Counted { address: card.address, uuid: None }).collect();
    Numbering { cards, is_order_known: false }
}

/// CUDA counts the fastest card first, and like ones in the order of the bus. It counts those that Vulkan hides too.
fn numbering_of_cuda(system: &System, offered: &[(Card, &str)]) -> Numbering {
    let mut cards = in_unknown_order(offered).cards;
    let mut models: Vec<String> = offered.iter().map(|&(_, name)| name.into()).collect();
    for folder in system.entries("proc/driver/nvidia/gpus") {
        let address = Address::parse(name_of(&folder));
        let value = |key: &str| value_in(&folder.join("information"), key);
        let uuid = value("GPU UUID:");
        if let Some(card) = cards.iter_mut().find(|card| card.address == address) {
            card.uuid = uuid;
        } else if value("Device Minor:").is_some_and(|minor| system.try_device(format!("dev/nvidia{minor}")).is_ok()) {
            cards.push(Counted { address, uuid });
            models.push(value("Model:").unwrap_or_default());
        }
    }
    cards.sort_by_key(|card| card.address);
    let are_alike = models.iter().all(|model| *model == models[0]);
    let goes_by_bus = are_alike || system.variable("CUDA_DEVICE_ORDER") == Some("PCI_BUS_ID");
    Numbering { is_order_known: goes_by_bus && cards.iter().all(|card| card.address.is_some()), cards }
}

/// ROCm counts the kernel's nodes that are cards and that this process can open.
fn numbering_of_rocm(system: &System, offered: &[(Card, &str)]) -> Numbering {
    let mut nodes = system.entries("sys/class/kfd/kfd/topology/nodes");
    if nodes.is_empty() {
        return in_unknown_order(offered);
    }
    nodes.sort_by_key(|node| name_of(node).parse::<u32>().ok());
    let card_of = |node: &std::path::PathBuf| {
        let number = |key: &str| value_in(&node.join("properties"), key)?.parse::<u64>().ok();
        system.try_device(format!("dev/dri/renderD{}", number("drm_render_minor ")?)).ok()?;
        let (domain, location) = (number("domain ")? as u32, number("location_id ")? as u32);
        let address = Address { domain, bus: location >> 8, device: (location >> 3) & 31, function: location & 7 };
        Some(Counted { address: Some(address), uuid: number("unique_id ").map(|id| format!("GPU-{id:016x}")) })
    };
    Numbering { cards: nodes.iter().filter_map(card_of).collect(), is_order_known: true }
}
