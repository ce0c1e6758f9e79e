/**
 * The memory that the WebAssembly kernels work in, handed out as a stack.
 *
 * Kernels take ordinary `Float64Array`s and copy them in and out. Where one operand serves many calls (a factor,
 * a Krylov basis), allocate it here inside `withWorkspace` and the copy is skipped. A workspace array is valid only
 * until its `withWorkspace` returns, so it must never reach a user.
 */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { checkMemory } from "../core/memory.js";

const PAGE_BYTES = 65536;
const MOST_PAGES = 65536;
const CACHE_LINE_BYTES = 64;

// Shared memory keeps existing views valid when it grows. The first page is left to the modules' own data.
const memory = new WebAssembly.Memory({ initial: 16, maximum: MOST_PAGES, shared: true });
const BOTTOM = PAGE_BYTES;

let buffer = memory.buffer;
const buffers = new WeakSet<object>([buffer]);
let top = BOTTOM;
let isResetPending = false;

/** Instantiates the compiled form of `<name>.as.ts` on the shared memory. */
export function loadKernels<Kernels>(name: string): Kernels {
  const path = createRequire(import.meta.url).resolve(`#simd/${name}`);
  const instance = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(path)), { env: { memory } });
  return instance.exports as Kernels;
}

/** Runs synchronous work, then frees whatever it allocated in the workspace. */
export function withWorkspace<Value>(work: () => Value): Value {
  scheduleReset();
  const mark = top;
  try {
    return work();
  } finally {
    top = mark;
  }
}

/** An interrupt skips `finally`. No scope is open between turns of the event loop, so the stack is emptied then. */
function scheduleReset(): void {
  if (isResetPending) return;
  const reset = (): void => {
    top = BOTTOM;
    isResetPending = false;
  };
  setImmediate(reset).unref();
  isResetPending = true;
}

/** The address of `bytes` uninitialised bytes. */
export function reserve(bytes: number): number {
  const address = top;
  const end = address + Math.ceil(bytes / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
  if (end > buffer.byteLength) {
    checkMemory("this computation", end / 8, "use fewer unknowns");
    const pages = Math.min(MOST_PAGES, Math.ceil((1.25 * end) / PAGE_BYTES));
    memory.grow(Math.max(0, pages - memory.buffer.byteLength / PAGE_BYTES));
    buffers.add(memory.buffer);
    buffer = memory.buffer;
  }
  top = end;
  return address;
}

/** `length` uninitialised numbers in the workspace. */
export function scratch(length: number): Float64Array {
  const address = reserve(8 * length);
  return new Float64Array(buffer, address, length);
}

/** `length` zeros in the workspace. */
export function zeros(length: number): Float64Array {
  return scratch(length).fill(0);
}

/** The array itself if it lies in the workspace, else a copy that does. Its `byteOffset` is its address. */
export function resident(values: Float64Array): Float64Array {
  if (buffers.has(values.buffer)) return values;
  const copy = scratch(values.length);
  copy.set(values);
  return copy;
}

/** `resident` for an array whose contents do not matter. */
export function blankFor(values: Float64Array): Float64Array {
  return buffers.has(values.buffer) ? values : scratch(values.length);
}

/** `resident` for indices. */
export function residentIndices(indices: Int32Array): Int32Array {
  if (buffers.has(indices.buffer)) return indices;
  const address = reserve(4 * indices.length);
  const copy = new Int32Array(buffer, address, indices.length);
  copy.set(indices);
  return copy;
}

/** Returns a kernel's output from `resident(values)` to `values`. */
export function writeBack(values: Float64Array, copy: Float64Array): void {
  if (copy !== values) values.set(copy);
}
