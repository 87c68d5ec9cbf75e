//! Finding adapters, and keeping one open device for each, per process.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use fermibose_core::common::names::list;
use fermibose_core::{Error, Precision, Result};

use super::device::{Gpu, lock};
use super::failures::without_panic;
use super::pipeline::features;

pub const NO_ADAPTER: &str = "no GPU adapter was found. Install your GPU's Vulkan driver or, for a software adapter, \
    lavapipe (Debian and Ubuntu: apt-get install mesa-vulkan-drivers libvulkan1); or use the cpu backend";

/// A GPU that wgpu offers, with its device once that is open.
pub struct Adapter {
    pub adapter: wgpu::Adapter,
    pub info: wgpu::AdapterInfo,
    open: Mutex<Option<Arc<Gpu>>>,
}

type Found = Arc<OnceLock<Vec<Arc<Adapter>>>>;

/// A forked child must not touch its parent's devices, whose threads it lacks. So the table goes by process, and
/// nothing in it is ever dropped.
fn of_this_process() -> Found {
    static BY_PROCESS: OnceLock<Mutex<HashMap<u32, Found>>> = OnceLock::new();
    lock(BY_PROCESS.get_or_init(Mutex::default)).entry(std::process::id()).or_default().clone()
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

/// Every adapter, the most capable kind first.
pub fn all() -> Vec<Arc<Adapter>> {
    let find = || {
        if wgpu::Instance::enabled_backend_features().is_empty() {
            return Vec::new();
        }
        let mut adapters: Vec<_> = enumerate()
            .into_iter()
            .map(|adapter| Arc::new(Adapter { info: adapter.get_info(), adapter, open: Mutex::default() }))
            .collect();
        adapters
            .sort_by_key(|adapter| (!adapter.is_hardware(), adapter.info.device_type != wgpu::DeviceType::DiscreteGpu));
        adapters
    };
    of_this_process().get_or_init(find).clone()
}

/// The best hardware adapter that has the precision.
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

/// The best adapter that has the precision and, if one is given, the name.
pub fn choose(name: Option<&str>, precision: Precision) -> Result<Arc<Adapter>> {
    let adapters = all();
    let names = |adapters: &[Arc<Adapter>]| list(adapters.iter().map(|adapter| &adapter.info.name));
    let wanted = name.unwrap_or("").to_lowercase();
    let named: Vec<_> = adapters.iter().filter(|adapter| adapter.names().contains(&wanted)).cloned().collect();
    named.iter().find(|adapter| adapter.has(precision)).cloned().ok_or_else(|| {
        Error::NoAdapter(match name {
            _ if adapters.is_empty() => NO_ADAPTER.into(),
            Some(name) if named.is_empty() => format!("no adapter is called '{name}'; there are: {}", names(&adapters)),
            _ => format!("{} cannot run f64 shaders; use f32, or the cpu backend", names(&named)),
        })
    })
}

impl Adapter {
    /// What `--device` is matched against. Lavapipe reports itself as llvmpipe.
    fn names(&self) -> String {
        self.info.name.to_lowercase().replace("llvmpipe", "lavapipe llvmpipe")
    }

    pub fn is_hardware(&self) -> bool {
        self.info.device_type != wgpu::DeviceType::Cpu
    }

    pub fn has(&self, precision: Precision) -> bool {
        // naga cannot write HLSL that takes the bits of an f64.
        let is_translatable = precision == Precision::F32 || self.info.backend != wgpu::Backend::Dx12;
        is_translatable && self.adapter.features().contains(features(precision))
    }

    /// Runs `work` on the open device. After a failure the device is closed, so that the next call opens it anew.
    pub fn with_device<T>(&self, work: impl FnOnce(&Gpu) -> Result<T>) -> Result<T> {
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
