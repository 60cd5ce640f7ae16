/** Runs the benchmark while its dialog is open, and shows each row as it comes. */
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

function show(caption: string, rows: Row[]): void {
  const table = tableOf(rows);
  const lines = [HEADINGS, ...table].map((cells, index) => {
    const line = create("tr");
    line.append(...cells.map((cell) => create(index ? "td" : "th", cell)));
    return line;
  });
  element("benchmark-table", HTMLElement).replaceChildren(...lines);
  element("benchmark-device", HTMLElement).textContent = caption;
  markdown.value = markdownOf(`Bandlimit ${version}; ${caption}; ${navigator.userAgent}`, table);
  progress.value = rows.length / BENCHMARK.length;
  copyButton.disabled = !rows.length;
}

async function run(signal: AbortSignal): Promise<void> {
  const benchmark = new Benchmark(signal);
  const rows: Row[] = [];
  try {
    show(benchmark.describe(), rows);
    for (const shader of BENCHMARK) {
      status.textContent = `Measuring ${shader.name}…`;
      rows.push(await benchmark.measure(shader));
      signal.throwIfAborted();
      show(benchmark.describe(), rows);
    }
    status.textContent = "Done.";
  } finally {
    benchmark.destroy();
  }
}

/** `setBusy` hears when the GPU should be left to the benchmark. */
export function setUpBenchmark(setBusy: (busy: boolean) => void): void {
  let stop = new AbortController();
  element("benchmark-open", HTMLButtonElement).addEventListener("click", () => {
    const { signal } = (stop = new AbortController());
    dialog.showModal();
    setBusy(true);
    run(signal).catch((error: unknown) => {
      if (!signal.aborted) status.textContent = `Stopped: ${messageOf(error)}`;
    });
  });
  dialog.addEventListener("close", () => {
    stop.abort();
    setBusy(false);
  });
  copyButton.addEventListener("click", () => {
    void copy(markdown.value, copyButton).then((copied) => {
      markdown.hidden = copied;
      markdown.select();
    });
  });
}
