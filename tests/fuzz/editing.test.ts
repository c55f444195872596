// The language server's answers about text that is half typed.

import { expect, test } from '@jest/globals';
import { ResponseError } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { compile } from '../../src/compiler/compile';
import { SourceFile } from '../../src/tools/analysis/source-file';
import { Inference } from '../../src/tools/analysis/inference';
import { Program } from '../../src/tools/analysis/program';
import { Linter } from '../../src/tools/lint/linter';
import { complete } from '../../src/tools/lsp/completion';
import { describe } from '../../src/tools/lsp/descriptions';
import { definitionsAt, hover } from '../../src/tools/lsp/hover';
import { Project } from '../../src/tools/lsp/project';
import { rename } from '../../src/tools/lsp/rename';
import { signatureHelp } from '../../src/tools/lsp/signature-help';
import { outline } from '../../src/tools/lsp/symbols';
import { damaged, mutate, SOURCES } from './damage';
import { randomProgram } from './programs';
import { runs } from './random';

const URI = 'untitled:main';

function opened(text: string) {
  const project = new Project();
  project.edit(URI, text);
  const [file, program] = [project.fileAt(URI), new Program(project.workspace)];
  return { project, file, program, inference: new Inference(program, 'likely') };
}

function compiled(source) {
  try {
    return compile(source);
  } catch {
    return undefined;
  }
}

function renamedText({ project, file, inference }, offset: number, newName: string) {
  try {
    const { changes } = rename({ file, offset, inference }, newName, project);
    return TextDocument.applyEdits(TextDocument.create(URI, 'blade', 0, file.source.text), changes?.[URI] ?? []);
  } catch (error) {
    if (error instanceof ResponseError) return undefined;
    throw error;
  }
}

test('every request is answered, and a syntax error is reported exactly when the compiler has one', () => {
  for (const random of runs(600)) {
    const document = opened(damaged(random));
    const { project, file, program, inference } = document;
    const { text } = file.source;
    const findings = new Linter(program).lint(file);
    expect([text, findings.some(({ rule }) => rule === 'syntax')]).toEqual([text, compiled(file.source) === undefined]);
    expect(
      findings.filter(({ span }) => !(span.start >= 0 && span.start <= span.end && span.end <= text.length)),
    ).toEqual([]);
    outline(file);
    for (const offset of [
      findings[0]?.span.start ?? 0,
      text.length,
      ...random.several(3, 3, () => random.below(text.length + 1)),
    ]) {
      const cursor = { file, offset, inference };
      for (const { meaning } of complete(cursor).slice(0, 5)) if (meaning) describe(inference, meaning);
      for (const answer of [hover, signatureHelp, definitionsAt]) answer(cursor, project);
      renamedText(document, offset, 'fresh');
    }
  }
}, 3_600_000);

test('a file that is edited step by step reads as it does afresh', () => {
  const reading = ({ body, tokens, wrappings, mistakes }) => {
    const wrapped = Array.from(wrappings, ([node, marks]) => `${node.start} ${node.end} ${marks}`).sort();
    return mistakes.length > 0 ? 'mistaken' : JSON.stringify([body, tokens.map((token) => token.startOffset), wrapped]);
  };
  for (const random of runs(150)) {
    const texts = [random.several(1, 3, () => random.pick(SOURCES)).join('')];
    let file = new SourceFile({ file: '', text: texts[0] });
    for (let step = 0; step < 10; step++) {
      const text = random.chance(40) ? random.pick(texts) : mutate(random, file.source.text);
      texts.push(text);
      file = new SourceFile({ file: '', text }, file);
      expect([text, reading(file)]).toEqual([text, reading(new SourceFile(file.source))]);
    }
  }
}, 3_600_000);

const instructionsOf = ({ code, children }) => [code.length, children.map(instructionsOf)];

test('a rename leaves every name bound as it was, even to a name that is in use', () => {
  const bindings = (file) => {
    const definitions = file.mentions.map(({ definition }) => definition);
    return definitions.map((definition) => definitions.indexOf(definition));
  };
  let renames = 0;
  for (const random of runs(300)) {
    const document = opened(random.chance(50) ? randomProgram(random) : random.pick(SOURCES));
    const { file } = document;
    if (file.mistakes.length > 0 || file.mentions.length === 0) continue;
    const newName = random.chance(50) ? 'fresh' : random.pick(file.mentions).name.name;
    const text = renamedText(document, random.pick(file.mentions).name.start, newName);
    if (text === undefined) continue;
    const after = opened(text).file;
    expect([text, bindings(after)]).toEqual([text, bindings(file)]);
    expect(instructionsOf(compiled(after.source).script)).toEqual(instructionsOf(compiled(file.source).script));
    renames++;
  }
  expect(renames).toBeGreaterThan(50);
}, 3_600_000);
