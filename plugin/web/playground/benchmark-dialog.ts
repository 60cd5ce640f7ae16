/** Runs the benchmark while its dialog is open, shows each row as it comes, and keeps the table. */
import { version } from "../package.json";
import { Benchmark, type Row } from "./benchmark";
import { HEADINGS, markdownOf, tableOf } from "./benchmark-table";
import { copy, create, element, messageOf } from "./dom";
import { BENCHMARK } from "./samples";

const dialog = element("benchmark", HTMLDialogElement);
const status = element("benchmark-status", HTMLElement);
const progress = element("benchmark-progress", HTMLProgressElement);
const markdown = element("benchmark-text", HTMLTextAreaElement);
const copyButton = element("benchmark-copy", HTMLButtonElement);
const runButton = element("benchmark-run", HTMLButtonElement);

let running: AbortController | undefined;

function show(device: string, rows: Row[]): void {
  const table = tableOf(rows);
  const lines = [HEADINGS, ...table].map((cells, index) => {
    const line = create("tr");
    line.append(...cells.map((cell) => create(index ? "td" : "th", cell)));
    return line;
  });
  const [done, all] = [rows.length, BENCHMARK.length];
  const partial = done < all ? `Partial: ${String(done)} of ${String(all)} shaders. ` : "";
  element("benchmark-table", HTMLElement).replaceChildren(...lines);
  element("benchmark-device", HTMLElement).textContent = partial + device;
  const caption = `${partial}Bandlimit ${version}; ${device}; ${navigator.userAgent}`;
  markdown.value = markdownOf(caption, table);
  copyButton.disabled = false;
}

/** The table of an earlier run stays until this one has a row. */
async function measure(signal: AbortSignal): Promise<void> {
  const benchmark = new Benchmark(signal);
  const rows: Row[] = [];
  try {
    for (const { shader } of BENCHMARK) {
      status.textContent = `Measuring ${shader.name}…`;
      rows.push(await benchmark.measure(shader));
      signal.throwIfAborted();
      show(benchmark.describe(), rows);
      progress.value = rows.length / BENCHMARK.length;
    }
  } finally {
    benchmark.destroy();
  }
}

function stop(why: string): void {
  if (!running) return;
  running.abort();
  running = undefined;
  status.textContent = why;
  runButton.textContent = "Run again";
}

function start(): void {
  const { signal } = (running = new AbortController());
  runButton.textContent = "Stop";
  progress.value = 0;
  void measure(signal)
    .then(
      () => "Done.",
      (error: unknown) => `Stopped: ${messageOf(error)}`,
    )
    .then((outcome) => {
      if (!signal.aborted) stop(outcome);
    });
}

/** `setBusy` hears when the GPU should be left to the benchmark. */
export function setUpBenchmark(setBusy: (busy: boolean) => void): void {
  element("benchmark-open", HTMLButtonElement).addEventListener("click", () => {
    dialog.showModal();
    setBusy(true);
    if (!markdown.value) start();
  });
  runButton.addEventListener("click", () => {
    if (running) stop("Stopped.");
    else start();
  });
  dialog.addEventListener("close", () => {
    stop("Stopped.");
    setBusy(false);
  });
  copyButton.addEventListener("click", () => {
    void copy(markdown.value, copyButton).then((copied) => {
      markdown.hidden = copied;
      markdown.select();
    });
  });
}
