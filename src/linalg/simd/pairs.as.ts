// What the AssemblyScript kernels share that hold the two parts of a complex number in one SIMD pair.

export function pairAt(base: usize, index: i32): usize {
  return base + <usize>(index << 4);
}

export function timesI(z: v128): v128 {
  return f64x2.mul(v128.shuffle<f64>(z, z, 1, 0), f64x2(-1, 1));
}

/** The number at an address times z, given z and iz. */
export function productAt(address: usize, z: v128, turned: v128): v128 {
  return f64x2.add(
    f64x2.mul(v128.load64_splat(address), z),
    f64x2.mul(v128.load64_splat(address, 8), turned),
  );
}

/** sum + value · z. */
export function plusMultiple(sum: v128, value: v128, z: v128): v128 {
  return f64x2.add(sum, f64x2.mul(value, z));
}
