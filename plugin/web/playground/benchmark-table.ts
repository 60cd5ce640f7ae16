/** The benchmark's figures as cells, and as Markdown. */
import { LOOPS, type Point, type Row } from "./benchmark";

/** A shader with less error than this is not aliased, and has no gain. */
const ALIASED = 0.005;

export const HEADINGS = [
  "Shader",
  "Plain, ms",
  "Plain error",
  "Filtered",
  ...LOOPS.map((count) => `Loop of ${String(count)}`),
  "Gain",
  "Resolved frame of 4",
  "Lead",
];

/** A rival's error at our time, on straight lines through its points in a log-log plot, over ours. */
function gainOver([first, ...rest]: Point[], ours: Point): number {
  if (!first) return NaN;
  let [below, above] = [first, first];
  for (const point of rest)
    if (above.milliseconds < ours.milliseconds && point.milliseconds > above.milliseconds)
      [below, above] = [above, point];
  if (below === above) return first.error / ours.error;
  const along =
    Math.log(ours.milliseconds / below.milliseconds) /
    Math.log(above.milliseconds / below.milliseconds);
  return (below.error * (above.error / below.error) ** along) / ours.error;
}

/** A resolved frame is taken to cost its samples. */
function framesOf({ plain, frames }: Row): Point[] {
  return frames.map((error, index) => ({ error, milliseconds: plain.milliseconds * 2 ** index }));
}

function mean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** Of one row, or the geometric mean of several. */
function cellsOf(name: string, rows: Row[]): string[] {
  const figure = (digits: number, of: (row: Row) => number) => {
    const value = mean(rows.map(of));
    return isFinite(value) ? value.toFixed(digits) : "–";
  };
  const relative = (of: (row: Row) => Point | undefined) => {
    const share = (key: keyof Point) =>
      figure(2, (row) => (of(row)?.[key] ?? NaN) / row.plain[key]);
    return `${share("error")} at ${share("milliseconds")}×`;
  };
  const gain = (rival: (row: Row) => Point[]) =>
    figure(2, (row) => (row.plain.error < ALIASED ? NaN : gainOver(rival(row), row.filtered)));
  return [
    name,
    figure(3, (row) => row.plain.milliseconds),
    figure(3, (row) => row.plain.error),
    relative((row) => row.filtered),
    ...LOOPS.map((_, index) => relative((row) => row.loops[index])),
    gain((row) => [row.plain, ...row.loops]),
    relative((row) => framesOf(row)[2]),
    gain(framesOf),
  ];
}

export function tableOf(rows: Row[]): string[][] {
  const aliased = rows.filter(({ plain }) => plain.error >= ALIASED);
  const summary = aliased.length > 1 ? [cellsOf(`Mean of ${String(aliased.length)}`, aliased)] : [];
  return [...rows.map((row) => cellsOf(row.name, [row])), ...summary];
}

export function markdownOf(caption: string, table: string[][]): string {
  const lines = [HEADINGS, HEADINGS.map(() => "---"), ...table].map(
    (r) => `| ${r.join(" | ")} |\n`,
  );
  return `${caption}\n\n${lines.join("")}`;
}
