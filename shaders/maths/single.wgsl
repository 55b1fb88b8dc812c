// What differs in f32: the built-in exponentials serve.

// Compilers may assume that NaN and infinity never occur, so this looks at the exponent's bits.
fn is_finite(x: real4) -> bool {
    let bits = bitcast<vec4<u32>>(x) & vec4(0x7f800000u);
    return max(max(bits.x, bits.y), max(bits.z, bits.w)) != 0x7f800000u;
}

fn real_exp(x: real) -> real {
    return exp(x);
}

fn real_log(x: real) -> real {
    return log(x);
}

// For a positive base.
fn real_pow(base: real, exponent: real) -> real {
    return pow(base, exponent);
}
