//! A problem's kernels as a hardware GPU would get them, for reading and for other tools.

use naga::back::spv;

use super::program::Program;
use super::source::Source;
use super::tiling::Tiling;
use crate::backend::Problem;
use crate::error::{Error, Result};
use crate::scheme::Boundaries;

fn modules(problem: &Problem, boundaries: &Boundaries) -> Result<Vec<(Source, Vec<&'static str>)>> {
    let whole = (0..problem.grid.cells[1], 0);
    Program::new(problem, boundaries, whole).modules(Tiling::for_hardware(problem))
}

/// File names with their contents: for each kernel, the WGSL module that holds it and its SPIR-V.
pub(crate) fn kernel_files(
    problem: &Problem,
    boundaries: &Boundaries,
) -> Result<Vec<(String, Vec<u8>)>> {
    let options = spv::Options {
        lang_version: (1, 3),
        zero_initialize_workgroup_memory: spv::ZeroInitializeWorkgroupMemoryMode::None,
        ..Default::default()
    };
    let mut files = Vec::new();
    for (source, kernels) in modules(problem, boundaries)? {
        let (module, info) = source.module()?;
        for kernel in kernels {
            files.push((format!("{kernel}.wgsl"), source.0.clone().into_bytes()));
            let entry = spv::PipelineOptions {
                shader_stage: naga::ShaderStage::Compute,
                entry_point: kernel.into(),
            };
            let words =
                spv::write_vec(&module, &info, &options, Some(&entry)).map_err(|error| {
                    Error::Device(format!("cannot translate {kernel} to SPIR-V: {error}"))
                })?;
            files.push((
                format!("{kernel}.spv"),
                words.iter().flat_map(|word| word.to_le_bytes()).collect(),
            ));
        }
    }
    Ok(files)
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use naga::back::{hlsl, msl};

    use super::*;
    use crate::backend::Precision;
    use crate::case::{Case, built_in_cases};

    #[test]
    fn every_kernel_translates_to_spirv_metal_and_hlsl() {
        let mut translated = HashSet::new();
        for (name, _) in built_in_cases() {
            let case = Case::open(name).unwrap();
            if case.scheme.host_only().is_some() {
                continue;
            }
            let (problem, boundaries) = (case.problem(Precision::F32), case.boundary_faces());
            // Cases that join the same files differ only in their constants.
            let modules = modules(&problem, &boundaries).unwrap();
            let kernels: Vec<_> = modules.iter().flat_map(|module| module.1.clone()).collect();
            if !translated.insert((case.scheme.shaders().files, kernels.clone())) {
                continue;
            }
            assert_eq!(kernel_files(&problem, &boundaries).unwrap().len(), 2 * kernels.len());
            let (module, info) = modules[0].0.module().unwrap();
            let metal = msl::Options { lang_version: (2, 0), ..Default::default() };
            let (_, written) =
                msl::write_string(&module, &info, &metal, &Default::default()).unwrap();
            assert!(written.entry_point_names.iter().all(Result::is_ok), "{name} in Metal");
            let (mut text, options, entries) =
                (String::new(), hlsl::Options::default(), Default::default());
            let written = hlsl::Writer::new(&mut text, &options, &entries)
                .write(&module, &info, None)
                .unwrap();
            assert!(written.entry_point_names.iter().all(Result::is_ok), "{name} in HLSL");
        }
    }
}
