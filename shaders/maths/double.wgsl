// What differs in f64, for which WGSL has no exponentials. These are good to a few units in the
// last place.

// ln 2 in two parts, the first short enough that its multiples are exact.
const LN2_HEAD: real = 0.693147180369123816490;
const LN2_TAIL: real = 1.90821492927058770002e-10;

// Narrowing keeps NaN and infinity, and the scaling keeps large finite numbers finite.
fn is_finite(x: real4) -> bool {
    let bits = bitcast<vec4<u32>>(vec4<f32>(x * 1e-270)) & vec4(0x7f800000u);
    return max(max(bits.x, bits.y), max(bits.z, bits.w)) != 0x7f800000u;
}

fn real_exp(x: real) -> real {
    let bounded = clamp(x, -708.0, 710.0);
    let doublings = floor(bounded * 1.4426950408889634 + 0.5);
    let r = (bounded - doublings * LN2_HEAD) - doublings * LN2_TAIL;
    var sum = real(1.0 / 6227020800.0);
    sum = 1.0 / 479001600.0 + r * sum;
    sum = 1.0 / 39916800.0 + r * sum;
    sum = 1.0 / 3628800.0 + r * sum;
    sum = 1.0 / 362880.0 + r * sum;
    sum = 1.0 / 40320.0 + r * sum;
    sum = 1.0 / 5040.0 + r * sum;
    sum = 1.0 / 720.0 + r * sum;
    sum = 1.0 / 120.0 + r * sum;
    sum = 1.0 / 24.0 + r * sum;
    sum = 1.0 / 6.0 + r * sum;
    sum = 1.0 / 2.0 + r * sum;
    sum = 1.0 + r * sum;
    sum = 1.0 + r * sum;
    return ldexp(sum, i32(doublings));
}

fn real_log(x: real) -> real {
    // f32 finds the binary exponent, once the number is within its range.
    var exponent = 0;
    var mantissa = x;
    for (var round = 0; round < 6; round++) {
        if mantissa > 1e-30 && mantissa < 1e30 {
            break;
        }
        let shift = select(190, -190, (mantissa < 1.0));
        mantissa = ldexp(mantissa, -shift);
        exponent += shift;
    }
    let rest = i32(floor(log2(f32(mantissa)) + 0.5));
    mantissa = ldexp(mantissa, -rest);
    let s = (mantissa - 1.0) / (mantissa + 1.0);
    let square = s * s;
    var sum = real(1.0 / 21.0);
    sum = 1.0 / 19.0 + square * sum;
    sum = 1.0 / 17.0 + square * sum;
    sum = 1.0 / 15.0 + square * sum;
    sum = 1.0 / 13.0 + square * sum;
    sum = 1.0 / 11.0 + square * sum;
    sum = 1.0 / 9.0 + square * sum;
    sum = 1.0 / 7.0 + square * sum;
    sum = 1.0 / 5.0 + square * sum;
    sum = 1.0 / 3.0 + square * sum;
    sum = 1.0 + square * sum;
    let doublings = real(exponent + rest);
    return doublings * LN2_HEAD + (2.0 * s * sum + doublings * LN2_TAIL);
}

// For a positive base.
fn real_pow(base: real, exponent: real) -> real {
    return real_exp(exponent * real_log(base));
}
