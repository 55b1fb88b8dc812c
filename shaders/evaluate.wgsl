// Lets a test run statements on the device. The test's own text is the function `statements`.

@group(0) @binding(0) var<storage, read> test_inputs: array<real>;
@group(0) @binding(1) var<storage, read_write> test_outputs: array<real>;

fn given(k: u32) -> real {
    return test_inputs[k];
}

fn answer(k: u32, value: real) {
    test_outputs[k] = value;
}

@compute @workgroup_size(1)
fn evaluate() {
    sweep.h = 1.0;
    sweep.fresh = true;
    sweep.scale = joined(real4(1.0), real4(1.0));
    statements();
}
