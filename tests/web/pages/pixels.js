// Pictures are RGBA bytes. These serve the pages and Node alike.

/** Over RGB, from 0 to 1. */
export function rmsDifference(a, b) {
  let [sum, count] = [0, 0];
  for (let i = 0; i < a.length; i++) {
    if (i % 4 === 3) continue;
    sum += (a[i] - b[i]) ** 2;
    count++;
  }
  return Math.sqrt(sum / count) / 255;
}

/** A black and white pattern has none until it is filtered. */
export function hasGreys(pixels) {
  return pixels.some((value) => value > 20 && value < 235);
}
