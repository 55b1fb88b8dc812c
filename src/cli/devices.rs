//! `machstem devices`

use crate::backend::gpu::adapters::{adapters, describe, has_f64, is_software};
use crate::backend::host::instruction_set;
use crate::error::Result;
use crate::simulation::Options;

pub(super) fn execute() -> Result<()> {
    say!(
        "cpu  {}, {} threads, f32 and f64",
        instruction_set()?.0,
        Options::default().thread_count()
    );
    for adapter in adapters() {
        let kind =
            if is_software(adapter) { "software, so never chosen by auto" } else { "hardware" };
        let precisions = if has_f64(adapter) { "f32 and f64" } else { "f32 only" };
        let binding = adapter.limits().max_storage_buffer_binding_size >> 20;
        say!("gpu  {}: {kind}; {precisions}; slabs of up to {binding} MiB", describe(adapter));
    }
    if adapters().is_empty() {
        say!("gpu  none: no Vulkan, Metal or DirectX 12 adapter was found");
    }
    Ok(())
}
