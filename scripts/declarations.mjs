// Writes the declarations of src/embed/api.ts and of the files that they refer to, and of nothing else.

import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

/** What `using` needs is declared here too, so that a host's `lib` need not have it. */
const INDEX = `export * from './embed/api';

declare global {
  interface SymbolConstructor {
    readonly dispose: unique symbol;
    readonly asyncDispose: unique symbol;
  }
  interface Disposable {
    [Symbol.dispose](): void;
  }
  interface AsyncDisposable {
    [Symbol.asyncDispose](): PromiseLike<void>;
  }
}
`;

/** With no library to tell it what a symbol is, TypeScript declares such a method as a property too. */
const SECOND_DECLARATION = /^.*\n *\[Symbol\.\w+\]: .*\n/m;

export function writeDeclarations(sourceFolder, outdir) {
  const compilerOptions = { target: ts.ScriptTarget.ES2023, stripInternal: true };
  const names = new Set(['embed/api']);
  fs.rmSync(outdir, { recursive: true, force: true });
  for (const name of names) {
    const fileName = path.join(sourceFolder, `${name}.ts`);
    const source = fs.readFileSync(fileName, 'utf8');
    const { outputText, diagnostics } = ts.transpileDeclaration(source, { fileName, compilerOptions });
    if (diagnostics.length > 0)
      throw new Error(`${fileName}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, '\n')}`);
    for (const imported of ts.preProcessFile(outputText).importedFiles)
      names.add(path.join(name, '..', imported.fileName));
    fs.mkdirSync(path.join(outdir, name, '..'), { recursive: true });
    fs.writeFileSync(path.join(outdir, `${name}.d.ts`), outputText.replace(SECOND_DECLARATION, ''));
  }
  fs.writeFileSync(path.join(outdir, 'index.d.ts'), INDEX);
}
