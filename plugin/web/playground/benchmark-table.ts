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
];

/** The loop's error at our time, on straight lines through its points in a log-log plot, over ours. */
function gainOf({ plain, filtered, loops }: Row): number {
  let [below, above] = [plain, plain];
  for (const point of loops)
    if (above.milliseconds < filtered.milliseconds && point.milliseconds > above.milliseconds)
      [below, above] = [above, point];
  if (below === above) return plain.error / filtered.error;
  const along =
    Math.log(filtered.milliseconds / below.milliseconds) /
    Math.log(above.milliseconds / below.milliseconds);
  return (below.error * (above.error / below.error) ** along) / filtered.error;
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
  return [
    name,
    figure(3, (row) => row.plain.milliseconds),
    figure(3, (row) => row.plain.error),
    relative((row) => row.filtered),
    ...LOOPS.map((_, index) => relative((row) => row.loops[index])),
    figure(2, (row) => (row.plain.error < ALIASED ? NaN : gainOf(row))),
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
