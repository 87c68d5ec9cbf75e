//! Finding adapters, and keeping one open device for each, per process.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::pipeline::features;
use super::stream::Gpu;
use crate::common::names::list;
use crate::{Error, Precision, Result};

pub const NO_ADAPTER: &str = "no GPU adapter was found. Install your GPU's Vulkan driver or, for a software adapter, \
    lavapipe (Debian and Ubuntu: apt-get install mesa-vulkan-drivers libvulkan1); or use the cpu backend";

pub struct Adapter {
    pub adapter: wgpu::Adapter,
    pub info: wgpu::AdapterInfo,
    open: Mutex<Option<Gpu>>,
}

/// A panic elsewhere leaves these tables usable.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

type Found = Arc<OnceLock<Vec<Arc<Adapter>>>>;

/// A forked child must not touch its parent's devices, whose threads it lacks. So the table goes by process, and
/// nothing in it is ever dropped.
fn of_this_process() -> Found {
    static BY_PROCESS: OnceLock<Mutex<HashMap<u32, Found>>> = OnceLock::new();
    lock(BY_PROCESS.get_or_init(Mutex::default)).entry(std::process::id()).or_default().clone()
}

/// Every adapter, the most capable kind first.
pub fn all() -> Vec<Arc<Adapter>> {
    let find = || {
        if wgpu::Instance::enabled_backend_features().is_empty() {
            return Vec::new();
        }
        let descriptor = wgpu::InstanceDescriptor {
            flags: wgpu::InstanceFlags::empty(),
            ..wgpu::InstanceDescriptor::new_without_display_handle()
        };
        let adapters =
            pollster::block_on(wgpu::Instance::new(descriptor.with_env()).enumerate_adapters(wgpu::Backends::all()));
        let mut adapters: Vec<_> = adapters
            .into_iter()
            .map(|adapter| Arc::new(Adapter { info: adapter.get_info(), adapter, open: Mutex::default() }))
            .collect();
        adapters
            .sort_by_key(|adapter| (!adapter.is_hardware(), adapter.info.device_type != wgpu::DeviceType::DiscreteGpu));
        adapters
    };
    of_this_process().get_or_init(find).clone()
}

/// Whether this process has looked for adapters, which is most of a GPU's start-up.
pub fn searched() -> bool {
    of_this_process().get().is_some()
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
        self.adapter.features().contains(features(precision))
    }

    /// Runs `work` on the open device. After a failure the device is closed, so that the next call opens it anew.
    pub fn with_device<T>(&self, work: impl FnOnce(&mut Gpu) -> Result<T>) -> Result<T> {
        let mut open = lock(&self.open);
        let mut gpu = open
            .take()
            .map_or_else(|| Gpu::open(&self.adapter, self.info.device_type != wgpu::DeviceType::DiscreteGpu), Ok)?;
        let result = work(&mut gpu)?;
        *open = Some(gpu);
        Ok(result)
    }
}
