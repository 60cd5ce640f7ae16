/** The stronger rival: a frame of several samples a pixel, each weighed into the 3×3 around it. */
import { lattice, SIGMA, type LoopSize, type Offset } from "./supersample";

const NEIGHBOURS = [-1, 0, 1].flatMap((dy) => [-1, 0, 1].map((dx) => [dx, dy] as const));

/** `draw` gives the RGBA of the frame under a shift, and so does this. */
export function resolved(
  count: LoopSize,
  { width, height }: { width: number; height: number },
  draw: (shift: Offset) => Float32Array,
): Float32Array {
  // Alpha sums the weights, which are fewer at the border.
  const sum = new Float32Array(4 * width * height);
  for (const shift of lattice(count, (share) => share - 0.5)) {
    const frame = draw(shift);
    for (const [dx, dy] of NEIGHBOURS) {
      const weight = Math.exp(-0.5 * (Math.hypot(dx + shift[0], dy + shift[1]) / SIGMA) ** 2);
      const step = 4 * (dy * width + dx);
      for (let y = Math.max(0, -dy); y < Math.min(height, height - dy); y++) {
        const end = 4 * (y * width + Math.min(width, width - dx));
        for (let at = 4 * (y * width + Math.max(0, -dx)); at < end; at++)
          sum[at] = (sum[at] ?? 0) + weight * (at % 4 < 3 ? (frame[at + step] ?? 0) : 1);
      }
    }
  }
  return sum.map((value, at) => value / (sum[at | 3] ?? 1));
}
