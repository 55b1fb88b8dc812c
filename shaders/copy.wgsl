// Copies a buffer, to measure the memory bandwidth that kernels can reach.

@group(0) @binding(0) var<storage, read> original: array<vec4<f32>>;
@group(0) @binding(1) var<storage, read_write> duplicate: array<vec4<f32>>;

@compute @workgroup_size(64)
fn copy(@builtin(global_invocation_id) global: vec3<u32>, @builtin(num_workgroups) workgroups: vec3<u32>) {
    let index = global.x + global.y * workgroups.x * 64u;
    if index < arrayLength(&original) {
        duplicate[index] = original[index];
    }
}
