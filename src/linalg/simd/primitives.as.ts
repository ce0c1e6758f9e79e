// What all the AssemblyScript kernels are written in. Arguments of type usize are addresses in the workspace.

export function at(base: usize, index: i32): usize {
  return base + <usize>(index << 3);
}

export function read(base: usize, index: i32): f64 {
  return load<f64>(at(base, index));
}

export function write(base: usize, index: i32, value: f64): void {
  store<f64>(at(base, index), value);
}

export function indexAt(base: usize, index: i32): i32 {
  return load<i32>(base + <usize>(index << 2));
}

export function increase(address: usize, amount: f64): void {
  store<f64>(address, load<f64>(address) + amount);
}

export function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}
