//! Finds this machine's adapters and picks one.

use std::sync::OnceLock;

use wgpu::{Adapter, DeviceType};

use crate::error::{Error, Result};

/// Every adapter, the most promising first.
pub(crate) fn adapters() -> &'static [Adapter] {
    static FOUND: OnceLock<Vec<Adapter>> = OnceLock::new();
    FOUND.get_or_init(|| {
        let mut wanted = wgpu::InstanceDescriptor::new_without_display_handle();
        wanted.flags = wgpu::InstanceFlags::empty();
        // Past its budget a driver would rather page than refuse, and the run would crawl.
        wanted.memory_budget_thresholds.for_resource_creation = Some(95);
        let wanted = wanted.with_env();
        let backends = wanted.backends;
        let mut found =
            pollster::block_on(wgpu::Instance::new(wanted).enumerate_adapters(backends));
        found.sort_by_key(|adapter| {
            let kinds =
                [DeviceType::DiscreteGpu, DeviceType::IntegratedGpu, DeviceType::VirtualGpu];
            let info = adapter.get_info();
            let kind = kinds.iter().position(|&kind| kind == info.device_type);
            (
                is_software(adapter),
                kind.unwrap_or(kinds.len()),
                info.backend != wgpu::Backend::Vulkan,
            )
        });
        found
    })
}

/// Whether the adapter is a program that runs on the CPU, such as lavapipe.
pub(crate) fn is_software(adapter: &Adapter) -> bool {
    adapter.get_info().device_type == DeviceType::Cpu
}

/// Whether its buffers take the host's memory, as on integrated, Apple and software adapters.
pub(crate) fn shares_memory(adapter: &Adapter) -> bool {
    adapter.get_info().device_type != DeviceType::DiscreteGpu
}

pub(crate) fn has_f64(adapter: &Adapter) -> bool {
    adapter.features().contains(wgpu::Features::SHADER_F64)
}

/// The adapter's name with its driver interface, as `machstem devices` lists it.
pub(crate) fn describe(adapter: &Adapter) -> String {
    let info = adapter.get_info();
    format!("{} ({})", info.name, info.backend)
}

/// The best adapter whose description contains `name`, in any letter case. Where several are
/// equally good, `turn` takes them in rotation, so that MPI ranks on one machine spread out.
pub(crate) fn choose(name: Option<&str>, turn: usize) -> Result<&'static Adapter> {
    let wanted = name.unwrap_or_default().to_lowercase();
    let mut fitting: Vec<_> =
        adapters().iter().filter(|a| describe(a).to_lowercase().contains(&wanted)).collect();
    let Some(best) = fitting.first().map(|adapter| adapter.get_info()) else {
        if adapters().is_empty() {
            return Err(Error::Device(
                "no GPU adapter was found\nhelp: install a Vulkan, Metal or DirectX 12 driver \
                 (without a GPU: Mesa's lavapipe), or use --backend cpu"
                    .to_owned(),
            ));
        }
        let names: Vec<_> = adapters().iter().map(describe).collect();
        return Err(Error::Input(format!(
            "no adapter's name contains {:?}\nhelp: this machine has {}",
            name.unwrap_or_default(),
            names.join(", ")
        )));
    };
    fitting.retain(|adapter| {
        let info = adapter.get_info();
        (info.device_type, info.backend) == (best.device_type, best.backend)
    });
    Ok(fitting[turn % fitting.len()])
}
