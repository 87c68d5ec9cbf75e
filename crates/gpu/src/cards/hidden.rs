//! Why wgpu does not see a card that a Linux machine has, and what cures that.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::system::{AMD, Card, INTEL, NVIDIA, System, name_of, value_in};

const ALLOW_WSL: &str = "WGPU_ALLOW_UNDERLYING_NONCOMPLIANT_ADAPTER";
/// Each of these can keep a driver from wgpu.
const FILTERS: [&str; 5] =
    ["WGPU_BACKEND", "VK_DRIVER_FILES", "VK_ICD_FILENAMES", "VK_LOADER_DRIVERS_SELECT", "VK_LOADER_DRIVERS_DISABLE"];
/// Where the Vulkan loader finds the drivers.
const DRIVER_FOLDERS: [&str; 3] = ["etc/vulkan/icd.d", "usr/share/vulkan/icd.d", "usr/local/share/vulkan/icd.d"];
/// The classes of cards on the PCI bus.
const DISPLAY_CONTROLLER: u32 = 0x03;
const ACCELERATOR: u32 = 0x12;
/// The PCI numbers of AMD's Instinct cards, from the MI100 on.
const INSTINCT: [std::ops::RangeInclusive<u32>; 3] = [0x7388..=0x7390, 0x7408..=0x7410, 0x74a0..=0x75bf];
const WITHOUT_VULKAN: &str = "use the C++ header in your own kernels, or the cpu backend";

/// A maker of cards.
struct Vendor {
    number: u32,
    name: &'static str,
    /// A part of the names of the files that announce its Vulkan drivers.
    driver_files: &'static [&'static str],
    /// Debian's package of such a driver.
    package: &'static str,
}

const VENDORS: [Vendor; 3] = [
    Vendor { number: NVIDIA, name: "NVIDIA", driver_files: &["nvidia"], package: "nvidia-vulkan-icd" },
    Vendor { number: AMD, name: "AMD", driver_files: &["radeon", "amd"], package: "mesa-vulkan-drivers" },
    Vendor { number: INTEL, name: "Intel", driver_files: &["intel"], package: "mesa-vulkan-drivers" },
];

/// A sentence for each maker that has a card here, and none among those `offered`. A job or a container is often given
/// only some of a maker's cards, so that is no fault.
pub fn explanations(system: &System, offered: &[Card], has_loader: &dyn Fn() -> bool) -> Vec<String> {
    if system.has("dev/dxg") {
        return if offered.is_empty() { vec![under_wsl(system, has_loader())] } else { Vec::new() };
    }
    let is_hidden = |vendor: &&Vendor| {
        // A sandbox may hide the bus, and still pass NVIDIA's driver through.
        let is_present =
            !models_of(system, vendor).is_empty() || (vendor.number == NVIDIA && system.has("dev/nvidiactl"));
        is_present && offered.iter().all(|card| card.vendor != vendor.number)
    };
    let explain = |vendor: &Vendor| {
        let causes = causes(system, vendor, has_loader()).join(". Also, ");
        format!("an {} card is here, but wgpu cannot see it: {causes}", vendor.name)
    };
    VENDORS.iter().filter(is_hidden).map(explain).collect()
}

/// The PCI numbers of this maker's cards on the bus.
fn models_of(system: &System, vendor: &Vendor) -> Vec<u32> {
    let model = |folder: &PathBuf| {
        let number = |file: &str| u32::from_str_radix(&value_in(&folder.join(file), "0x")?, 16).ok();
        let class = number("class")? >> 16;
        // Intel's accelerators are no GPUs.
        let is_card = class == DISPLAY_CONTROLLER || (class == ACCELERATOR && vendor.number != INTEL);
        number("device").filter(|_| is_card && number("vendor") == Some(vendor.number))
    };
    system.entries("sys/bus/pci/devices").iter().filter_map(model).collect()
}

fn under_wsl(system: &System, has_loader: bool) -> String {
    let mut cures = Vec::new();
    if !has_loader {
        cures.push("install the Vulkan loader (Debian and Ubuntu: libvulkan1)".into());
    }
    if !has_driver(system, &["dzn"]) {
        cures.push("install a Mesa that has the driver dzn".into());
    }
    if system.variable(ALLOW_WSL) != Some("1") {
        cures.push(format!("set {ALLOW_WSL}=1, since wgpu hides that driver"));
    }
    cures.push("or run fermibose on Windows itself".into());
    format!("under WSL, Vulkan reaches a card only through Mesa's dzn: {}", cures.join("; "))
}

/// Each cause with its cure. Those that no installing can cure go first, and stand alone.
fn causes(system: &System, vendor: &Vendor, has_loader: bool) -> Vec<String> {
    let is_instinct = |model: &u32| INSTINCT.iter().any(|models| models.contains(model));
    if vendor.number == AMD && models_of(system, vendor).iter().all(is_instinct) {
        return vec![format!("Instinct (MI) cards have no Vulkan; {WITHOUT_VULKAN}")];
    }
    if vendor.number == NVIDIA && is_split(system) {
        return vec![format!(
            "it is split by MIG, whose slices have no Vulkan; ask for a whole card, {WITHOUT_VULKAN}"
        )];
    }
    if let Some(cause) = cause_in_device_files(system, vendor) {
        return vec![cause];
    }
    let mut causes = Vec::new();
    if !has_loader {
        causes.push("the Vulkan loader, libvulkan.so.1, is missing; install it (Debian and Ubuntu: libvulkan1)".into());
    }
    if let Some((name, value)) = FILTERS.iter().find_map(|name| Some((name, system.variable(name)?))) {
        causes.push(format!("{name}={value} may leave out its driver; unset that"));
    } else if vendor.number == NVIDIA && is_container_without_graphics(system) {
        causes.push(
            "this container was given no Vulkan driver; start it with NVIDIA_DRIVER_CAPABILITIES=compute,utility,graphics".into(),
        );
    } else if !has_driver(system, vendor.driver_files) {
        causes.push(format!("its Vulkan driver is not installed; install it (Debian: {})", vendor.package));
    }
    if causes.is_empty() {
        causes.push("its Vulkan driver did not start; run `VK_LOADER_DEBUG=error fermibose devices` to see why".into());
    }
    causes
}

fn is_split(system: &System) -> bool {
    let names_a_slice = |name: &str| system.variable(name).is_some_and(|list| list.contains("MIG-"));
    let has_slices = |card: &PathBuf| !system.entries(card.join("mig")).is_empty();
    let is_card = |folder: &&PathBuf| name_of(folder).starts_with("gpu");
    names_a_slice("CUDA_VISIBLE_DEVICES")
        || names_a_slice("NVIDIA_VISIBLE_DEVICES")
        || system.entries("proc/driver/nvidia/capabilities").iter().filter(is_card).any(has_slices)
}

fn cause_in_device_files(system: &System, vendor: &Vendor) -> Option<String> {
    let (folder, start) = if vendor.number == NVIDIA { ("dev", "nvidia") } else { ("dev/dri", "renderD") };
    let is_of_a_card =
        |file: &PathBuf| name_of(file).strip_prefix(start).is_some_and(|rest| rest.parse::<u32>().is_ok());
    let files: Vec<_> = system.entries(folder).into_iter().filter(is_of_a_card).collect();
    let is_forbidden =
        |file: &PathBuf| system.try_device(file).is_err_and(|error| error.kind() == ErrorKind::PermissionDenied);
    let pattern = Path::new("/").join(folder).join(format!("{start}*"));
    if files.is_empty() {
        let cure = "load the card's kernel driver, or give the container the card";
        return Some(format!("there is no {}; {cure}", pattern.display()));
    }
    let cure = "ask the scheduler for a GPU, or join the group that owns those files";
    files.iter().all(is_forbidden).then(|| format!("this process may not open {}; {cure}", pattern.display()))
}

/// NVIDIA's container runtime mounts the Vulkan driver only on request.
fn is_container_without_graphics(system: &System) -> bool {
    let capabilities = system.variable("NVIDIA_DRIVER_CAPABILITIES");
    let is_container = capabilities.is_some() || system.variable("NVIDIA_VISIBLE_DEVICES").is_some();
    is_container && !capabilities.unwrap_or("").split(',').any(|word| ["graphics", "all"].contains(&word))
}

fn has_driver(system: &System, parts: &[&str]) -> bool {
    let mut files = DRIVER_FOLDERS.iter().flat_map(|folder| system.entries(folder));
    files.any(|file| parts.iter().any(|part| name_of(&file).contains(part)))
}
