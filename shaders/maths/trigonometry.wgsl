// Trigonometry to full precision. WGSL has none in f64, and promises only 11 bits in f32.

// The sine of `x` plus `quarters` right angles.
fn turned_sine(x: real, quarters: real) -> real {
    let turns = floor(x * 0.6366197723675814 + 0.5);
    // A right angle in three parts, the first two short enough that their multiples are exact.
    let r = ((x - turns * 1.5703125) - turns * 4.837512969970703125e-4) - turns * 7.549789954891882e-8;
    let square = r * r;
    var odd = real(-1.0 / 1307674368000.0);
    odd = 1.0 / 6227020800.0 + square * odd;
    odd = -1.0 / 39916800.0 + square * odd;
    odd = 1.0 / 362880.0 + square * odd;
    odd = -1.0 / 5040.0 + square * odd;
    odd = 1.0 / 120.0 + square * odd;
    odd = -1.0 / 6.0 + square * odd;
    odd = 1.0 + square * odd;
    var even = real(1.0 / 20922789888000.0);
    even = -1.0 / 87178291200.0 + square * even;
    even = 1.0 / 479001600.0 + square * even;
    even = -1.0 / 3628800.0 + square * even;
    even = 1.0 / 40320.0 + square * even;
    even = -1.0 / 720.0 + square * even;
    even = 1.0 / 24.0 + square * even;
    even = -1.0 / 2.0 + square * even;
    even = 1.0 + square * even;
    let quadrant = turns + quarters - 4.0 * floor(0.25 * (turns + quarters));
    let size = select(r * odd, even, (quadrant == 1.0 || quadrant == 3.0));
    return select(size, -size, (quadrant >= 2.0));
}

fn real_sin(x: real) -> real {
    return turned_sine(x, 0.0);
}

fn real_cos(x: real) -> real {
    return turned_sine(x, 1.0);
}

fn real_atan(x: real) -> real {
    let steep = abs(x) > 1.0;
    var t = select(abs(x), 1.0 / max(abs(x), 1.0), steep);
    // Halving the angle twice makes the series short.
    t /= 1.0 + sqrt(1.0 + t * t);
    t /= 1.0 + sqrt(1.0 + t * t);
    let square = t * t;
    var sum = real(1.0 / 21.0);
    sum = -1.0 / 19.0 + square * sum;
    sum = 1.0 / 17.0 + square * sum;
    sum = -1.0 / 15.0 + square * sum;
    sum = 1.0 / 13.0 + square * sum;
    sum = -1.0 / 11.0 + square * sum;
    sum = 1.0 / 9.0 + square * sum;
    sum = -1.0 / 7.0 + square * sum;
    sum = 1.0 / 5.0 + square * sum;
    sum = -1.0 / 3.0 + square * sum;
    sum = 1.0 + square * sum;
    let angle = select(4.0 * t * sum, 1.5707963267948966 - 4.0 * t * sum, steep);
    return select(angle, -angle, (x < 0.0));
}
