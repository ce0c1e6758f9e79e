// AssemblyScript kernels for narrow bands, with the two parts of a complex number in one SIMD pair.
// Arguments of type usize are addresses in the workspace; paired.ts documents them.

function at(base: usize, index: i32): usize {
  return base + <usize>(index << 3);
}

function pairAt(base: usize, index: i32): usize {
  return base + <usize>(index << 4);
}

function indexAt(base: usize, index: i32): i32 {
  return load<i32>(base + <usize>(index << 2));
}

function timesI(z: v128): v128 {
  return f64x2.mul(v128.shuffle<f64>(z, z, 1, 0), f64x2(-1, 1));
}

/** The number at an address times z, given z and iz. */
function productAt(address: usize, z: v128, turned: v128): v128 {
  return f64x2.add(
    f64x2.mul(v128.load64_splat(address), z),
    f64x2.mul(v128.load64_splat(address, 8), turned),
  );
}

/** Σ a[k] b[k] for from ≤ k < to, without conjugation. */
function pairedDot(a: usize, b: usize, from: i32, to: i32): v128 {
  let byReal = f64x2.splat(0);
  let byImaginary = byReal;
  for (let k = from; k < to; k++) {
    const entry = v128.load(pairAt(b, k));
    byReal = f64x2.add(byReal, f64x2.mul(v128.load64_splat(pairAt(a, k)), entry));
    byImaginary = f64x2.add(byImaginary, f64x2.mul(v128.load64_splat(pairAt(a, k), 8), entry));
  }
  return f64x2.add(byReal, timesI(byImaginary));
}

export function toPairs(size: i32, places: usize, planes: usize, pairs: usize): void {
  for (let i = 0; i < size; i++) {
    v128.store(
      pairAt(pairs, indexAt(places, i)),
      f64x2(load<f64>(at(planes, i)), load<f64>(at(planes, size + i))),
    );
  }
}

export function toPlanes(size: i32, places: usize, pairs: usize, planes: usize): void {
  for (let i = 0; i < size; i++) {
    const pair = pairAt(pairs, indexAt(places, i));
    store<f64>(at(planes, i), load<f64>(pair));
    store<f64>(at(planes, size + i), load<f64>(pair, 8));
  }
}

export function factorShifted(
  size: i32,
  firsts: usize,
  origins: usize,
  values: usize,
  mass: usize,
  shiftRe: f64,
  shiftIm: f64,
): void {
  const shift = f64x2(shiftRe, shiftIm);
  for (let i = 0; i < size; i++) {
    const first = indexAt(firsts, i);
    const row = pairAt(values, indexAt(origins, i));
    const massRow = at(mass, indexAt(origins, i));
    for (let j = first; j <= i; j++) {
      let entry = f64x2.add(v128.load(pairAt(row, j)), f64x2.mul(shift, v128.load64_splat(at(massRow, j))));
      if (j < i) {
        const other = pairAt(values, indexAt(origins, j));
        entry = f64x2.sub(entry, pairedDot(other, row, max(first, indexAt(firsts, j)), j));
      }
      v128.store(pairAt(row, j), entry);
    }
    let pivot = v128.load(pairAt(row, i));
    for (let j = first; j < i; j++) {
      const entry = v128.load(pairAt(row, j));
      const turned = timesI(entry);
      v128.store(pairAt(row, j), productAt(pairAt(values, indexAt(origins, j) + j), entry, turned));
      pivot = f64x2.sub(pivot, productAt(pairAt(row, j), entry, turned));
    }
    // Scaling first keeps |pivot|² from overflowing or underflowing.
    const re = f64x2.extract_lane(pivot, 0);
    const im = f64x2.extract_lane(pivot, 1);
    const scale = 1 / (abs(re) + abs(im));
    const square = re * (re * scale) + im * (im * scale);
    v128.store(pairAt(row, i), f64x2.div(f64x2(re * scale, -im * scale), f64x2.splat(square)));
  }
}

export function solvePairs(size: i32, firsts: usize, origins: usize, values: usize, x: usize): void {
  for (let i = 0; i < size; i++) {
    const sum = pairedDot(pairAt(values, indexAt(origins, i)), x, indexAt(firsts, i), i);
    v128.store(pairAt(x, i), f64x2.sub(v128.load(pairAt(x, i)), sum));
  }
  for (let i = 0; i < size; i++) {
    const entry = v128.load(pairAt(x, i));
    v128.store(pairAt(x, i), productAt(pairAt(values, indexAt(origins, i) + i), entry, timesI(entry)));
  }
  for (let i = size - 1; i > 0; i--) {
    const row = pairAt(values, indexAt(origins, i));
    const entry = v128.load(pairAt(x, i));
    const turned = timesI(entry);
    for (let j = i - 1, first = indexAt(firsts, i); j >= first; j--) {
      v128.store(pairAt(x, j), f64x2.sub(v128.load(pairAt(x, j)), productAt(pairAt(row, j), entry, turned)));
    }
  }
}

export function addBandProduct(
  size: i32,
  firsts: usize,
  origins: usize,
  band: usize,
  x: usize,
  y: usize,
): void {
  for (let i = 0; i < size; i++) {
    const row = at(band, indexAt(origins, i));
    const entry = v128.load(pairAt(x, i));
    let sum = f64x2.mul(v128.load64_splat(at(row, i)), entry);
    for (let j = indexAt(firsts, i); j < i; j++) {
      const value = v128.load64_splat(at(row, j));
      sum = f64x2.add(sum, f64x2.mul(value, v128.load(pairAt(x, j))));
      v128.store(pairAt(y, j), f64x2.add(v128.load(pairAt(y, j)), f64x2.mul(value, entry)));
    }
    v128.store(pairAt(y, i), f64x2.add(v128.load(pairAt(y, i)), sum));
  }
}
