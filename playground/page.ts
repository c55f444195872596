// Joins the page's controls to the editor, the workers and the link.

import { Editor } from './editor';
import { fragmentOf, programIn } from './link';
import { Output } from './output';
import type { Ending } from './protocol';
import { Checker, Runner } from './workers';

/** The build defines it. */
declare const EXAMPLES: Readonly<Record<string, string>>;

const CHECK_DELAY_MS = 400;

function element<T extends HTMLElement>(id: string, type: new () => T): T {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`the page has no ${id}`);
}

const stopButton = element('stop', HTMLButtonElement);
const examples = element('examples', HTMLSelectElement);
const input = element('input', HTMLTextAreaElement);
const status = element('status', HTMLElement);
const output = new Output(element('output', HTMLElement));
const editor = new Editor(element('editor', HTMLElement), { run, changed });
const [runner, checker] = [new Runner(), new Checker()];

let checkTimer: number | undefined;
/** Counts edits and runs, so that a late answer marks nothing. */
let edition = 0;

function changed(): void {
  const checked = ++edition;
  clearTimeout(checkTimer);
  checkTimer = setTimeout(() => {
    void checker.check(editor.code).then((problem) => checked === edition && editor.mark(problem));
  }, CHECK_DELAY_MS);
}

function report(text: string, isRunning = false): void {
  output.draw();
  status.textContent = text;
  stopButton.disabled = !isRunning;
}

function run(): void {
  const running = ++edition;
  const end = ({ problem, status = 0, milliseconds }: Ending): void => {
    if (problem) output.add({ pieces: [{ stream: 'stderr', text: problem.report }], isCut: false });
    if (running === edition) editor.mark(problem, { reveal: true });
    report(problem ? 'Failed' : status === 0 ? `Finished in ${Math.ceil(milliseconds)} ms` : `Exited with ${status}`);
  };
  output.clear();
  editor.mark(undefined);
  report('Running…', true);
  runner.run({ code: editor.code, input: input.value }, (written) => output.add(written), end);
  // So that reloading the page loses nothing that was run.
  void updateLink();
}

async function updateLink(): Promise<void> {
  history.replaceState(null, '', await fragmentOf(editor.code));
}

async function share(): Promise<void> {
  await updateLink();
  try {
    await navigator.clipboard.writeText(location.href);
    status.textContent = 'Link copied';
  } catch {
    status.textContent = 'The link is in the address bar';
  }
}

function open(code: string): void {
  runner.stop();
  output.clear();
  editor.code = code;
  report('');
}

/** A link's program is shown, and not run. */
async function openLink(): Promise<void> {
  try {
    const code = await programIn(location.hash);
    if (code !== undefined) open(code);
  } catch {
    status.textContent = 'The link is damaged or cut short';
  }
}

element('run', HTMLButtonElement).onclick = run;
element('share', HTMLButtonElement).onclick = share;
stopButton.onclick = () => {
  runner.stop();
  report('Stopped');
};
examples.append(...Object.keys(EXAMPLES).map((name) => new Option(`${name}.b`, name)));
examples.onchange = () => {
  open(EXAMPLES[examples.value]);
  examples.value = '';
};
onhashchange = openLink;

open(Object.values(EXAMPLES)[0]);
void openLink();
