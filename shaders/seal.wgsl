// Ends a compute pass with the proof that it ran. See `backend/gpu/commands.rs`.

// The pass's serial number, and the sum of those of all passes.
@group(0) @binding(0) var<storage, read_write> receipt: vec2<u32>;

@compute @workgroup_size(1)
fn seal() {
    receipt.y += receipt.x;
}
