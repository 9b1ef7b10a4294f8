// Arrays are bare addresses. Each has spare bytes behind it, so a loop that writes pairs may
// overrun an odd count; a loop that reduces must leave the spare element out.
//
// Hot loops are do-while loops, never entered with a count of 0. V8 moves the constants and bounds
// of a for loop into its body, which was measured to double the time of the particle loops.

/** Element `index` of an array of doubles. */
@inline export function get(array: usize, index: i32): f64 {
  return load<f64>(array + ((<usize>index) << 3));
}

/** Sets element `index` of an array of doubles. */
@inline export function put(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((<usize>index) << 3), value);
}

/** Adds to element `index` of an array of doubles. */
@inline export function add(array: usize, index: i32, value: f64): void {
  put(array, index, get(array, index) + value);
}

/** The size in bytes of `count` doubles. */
@inline export function bytesOf(count: i32): usize {
  return (<usize>count) << 3;
}

/** A cell's index brought into the grid, from at most one period outside it. */
@inline export function periodic(index: i32, cells: i32): i32 {
  return index < 0 ? index + cells : index >= cells ? index - cells : index;
}

/** Brings a cache line near, in a loop that has arithmetic to do meanwhile. It must be in memory. */
@inline export function prefetch(address: usize): void {
  load<u32>(address);
}
