//! Finding adapters, and keeping one open device for each, per process.

use std::sync::{Arc, Mutex};

use fermibose_core::{Error, Precision, Result};
use once_cell::race::OnceBox;

use super::cards::address::Address;
use super::cards::system::{Card, System};
use super::cards::{allotment, hidden};
use super::choice::{Offer, Offers};
use super::device::Gpu;
use super::failures::{lock, without_panic};
use super::pipeline::features;
use super::process::Process;

/// A GPU that wgpu offers, with its device once that is open.
pub struct Adapter {
    pub adapter: wgpu::Adapter,
    pub info: wgpu::AdapterInfo,
    open: Mutex<Option<Arc<Gpu>>>,
}

/// The adapters, and in the same order what there is to know of each.
#[derive(Default)]
pub struct Found {
    pub adapters: Vec<Arc<Adapter>>,
    pub offers: Offers,
}

fn this_process() -> &'static Process<Found> {
    static FIRST: OnceBox<Process<Found>> = OnceBox::new();
    Process::present(&FIRST)
}

fn descriptor() -> wgpu::InstanceDescriptor {
    let flags = wgpu::InstanceFlags::empty();
    wgpu::InstanceDescriptor { flags, ..wgpu::InstanceDescriptor::new_without_display_handle() }.with_env()
}

#[cfg(not(target_os = "linux"))]
fn enumerate() -> Vec<wgpu::Adapter> {
    pollster::block_on(wgpu::Instance::new(descriptor()).enumerate_adapters(wgpu::Backends::all()))
}

/// Vulkan with no window system. With one, Mesa looks for a display, and prints an error where there is none.
#[cfg(target_os = "linux")]
fn enumerate() -> Vec<wgpu::Adapter> {
    use wgpu::hal::{Instance, vulkan};

    let wgpu::InstanceDescriptor { backends, flags, memory_budget_thresholds, backend_options, .. } = descriptor();
    if !backends.contains(wgpu::Backends::VULKAN) {
        return Vec::new();
    }
    // An instance with no backend of its own gives the adapters our flags. One made from Vulkan's would have wgpu's.
    let owner = wgpu::Instance::new(wgpu::InstanceDescriptor { backends: wgpu::Backends::empty(), ..descriptor() });
    let descriptor = wgpu::hal::InstanceDescriptor {
        name: "fermibose",
        flags,
        memory_budget_thresholds,
        backend_options,
        telemetry: None,
        display: None,
    };
    let without_windows = Box::new(|arguments: vulkan::CreateInstanceCallbackArgs| {
        let windows = [c"VK_KHR_wayland_surface", c"VK_KHR_xcb_surface", c"VK_KHR_xlib_surface"];
        arguments.extensions.retain(|name| !windows.contains(name));
    });
    // SAFETY: wgpu uses those extensions only to make a surface, and first checks that it has them. We make none.
    // Each adapter keeps its Vulkan instance alive, and `owner` has no other.
    unsafe {
        let vulkan = vulkan::Instance::init_with_callback(&descriptor, Some(without_windows));
        let found = vulkan.map(|vulkan| vulkan.enumerate_adapters(None)).unwrap_or_default();
        found.into_iter().map(|adapter| owner.create_adapter_from_hal(adapter)).collect()
    }
}

#[cfg(target_os = "linux")]
fn has_vulkan_loader() -> bool {
    // SAFETY: wgpu has tried to load the same library.
    unsafe { libloading::Library::new("libvulkan.so.1") }.is_ok()
}

/// Only Linux is asked.
#[cfg(not(target_os = "linux"))]
fn has_vulkan_loader() -> bool {
    true
}

fn find() -> Found {
    if wgpu::Instance::enabled_backend_features().is_empty() {
        return Found::default();
    }
    let closed =
        |adapter: wgpu::Adapter| Arc::new(Adapter { info: adapter.get_info(), adapter, open: Mutex::default() });
    let mut adapters: Vec<_> = enumerate().into_iter().map(closed).collect();
    // The order of the drivers can change between runs, and that of the bus cannot.
    adapters.sort_by_key(|adapter| {
        let is_discrete = adapter.info.device_type == wgpu::DeviceType::DiscreteGpu;
        (!adapter.is_hardware(), !is_discrete, adapter.info.backend as u8, adapter.card().map(|card| card.address))
    });

    let system = System::real();
    let offer = |adapter: &Arc<Adapter>| {
        // On Windows each card comes once through Vulkan, and once through Direct3D.
        let beside = adapters.iter().filter(|other| other.info.backend == adapter.info.backend);
        let named: Vec<_> = beside.filter_map(|other| Some((other.card()?, other.info.name.as_str()))).collect();
        let is_allotted = adapter.card().is_none_or(|card| allotment::allows(&system, &named, card));
        Offer { name: adapter.info.name.clone(), card: adapter.card(), has_f64: adapter.has_f64(), is_allotted }
    };
    let cards: Vec<_> = adapters.iter().filter_map(|adapter| adapter.card()).collect();
    let offers = Offers {
        adapters: adapters.iter().map(offer).collect(),
        limits: allotment::limits(&system),
        hidden: hidden::explanations(&system, &cards, &has_vulkan_loader),
    };
    Found { adapters, offers }
}

/// Every adapter, the most capable kind first.
pub fn all() -> &'static Found {
    let process = this_process();
    process.own.get_or_init(|| if process.is_driver_stuck { Found::default() } else { process.inside_driver(find) })
}

/// The best hardware adapter that has the precision, and that is this job's.
pub fn hardware(precision: Precision) -> Option<Arc<Adapter>> {
    if !may_have_hardware() {
        return None;
    }
    choose(None, precision).ok().filter(|adapter| adapter.is_hardware())
}

/// On Linux every GPU's driver has a device file. Without one, as on most cluster nodes, no driver need be loaded.
pub fn may_have_hardware() -> bool {
    let files = ["/dev/dri", "/dev/nvidiactl", "/dev/nvhost-gpu", "/dev/dxg", "/dev/mali0"];
    !cfg!(target_os = "linux") || files.iter().any(|file| std::path::Path::new(file).exists())
}

/// The best adapter that has the precision and, if `device` is given, that number, address or part of a name.
pub fn choose(device: Option<&str>, precision: Precision) -> Result<Arc<Adapter>> {
    if this_process().is_driver_stuck {
        return Err(Error::Device(
            "this process was forked while another thread was using a GPU; start it by spawning, or use the cpu backend".into(),
        ));
    }
    let Found { adapters, offers } = all();
    Ok(Arc::clone(&adapters[offers.choose(device, precision)?]))
}

impl Adapter {
    pub fn is_hardware(&self) -> bool {
        self.info.device_type != wgpu::DeviceType::Cpu
    }

    fn card(&self) -> Option<Card> {
        self.is_hardware()
            .then(|| Card { vendor: self.info.vendor, address: Address::parse(&self.info.device_pci_bus_id) })
    }

    fn has_f64(&self) -> bool {
        // naga cannot write HLSL that takes the bits of an f64.
        self.info.backend != wgpu::Backend::Dx12 && self.adapter.features().contains(features(Precision::F64))
    }

    /// Runs `work` on the open device. After a failure the device is closed, so that the next call opens it anew.
    pub fn with_device<T>(&self, work: impl FnOnce(&Gpu) -> Result<T>) -> Result<T> {
        this_process().inside_driver(|| self.with_opened(work))
    }

    fn with_opened<T>(&self, work: impl FnOnce(&Gpu) -> Result<T>) -> Result<T> {
        let gpu = self.opened()?;
        let result = work(&gpu);
        if result.is_err() {
            lock(&self.open).take_if(|open| Arc::ptr_eq(open, &gpu));
        }
        // The last thread to leave a closed device drops it. A failure then is no news.
        let _ = without_panic(|| drop(gpu));
        result
    }

    fn opened(&self) -> Result<Arc<Gpu>> {
        let mut open = lock(&self.open);
        if let Some(gpu) = &*open {
            return Ok(Arc::clone(gpu));
        }
        let shared_memory = self.info.device_type != wgpu::DeviceType::DiscreteGpu;
        Ok(Arc::clone(open.insert(Arc::new(Gpu::open(&self.adapter, shared_memory)?))))
    }
}
