// `blade --format`: rewrites files in the one style, or with `--check` lists those that are not in it.

import fs from 'node:fs';
import { SourceError } from '../../lexer/source';
import { parse } from '../../parser/parse';
import { asFault, systemPath } from '../../system/errors';
import { sourceOfBytes } from '../../system/module-files';
import { diagnoseSource, formatDiagnostic } from '../../vm/diagnostic';
import { Fault } from '../../vm/errors';
import { bladeFilesIn, readStandardInput, STANDARD_INPUT } from '../common/files';
import { complain, print, STATUS, UsageError } from '../common/outcome';
import type { Tool } from '../common/tool';
import { savedText } from './encoding';
import { CannotFormat, formatText } from './format';
import { replaceFile } from './replace-file';

function formatBytes(file: string, bytes: Uint8Array): Uint8Array {
  const { text, encode } = savedText(bytes);
  const source = sourceOfBytes(file, bytes);
  // Bytes that are not UTF-8 may stand only where the compiler lets them.
  if (source.text !== text) parse(source);
  const formatted = formatText({ file, text });
  const result = encode(formatted);
  // UTF-16 without a byte order mark is known only by its first bytes, and it may end in half a character.
  if (savedText(result).text !== formatted || sourceOfBytes(file, encode(text)).text !== source.text) {
    throw new CannotFormat('its encoding cannot be kept; save it as UTF-8', source);
  }
  return result;
}

function formatPath(path: string, name: string, onlyChecks: boolean): number {
  const isPiped = path === STANDARD_INPUT;
  const before = isPiped ? readStandardInput() : fs.readFileSync(systemPath(path));
  const after = formatBytes(name, before);
  if (isPiped && !onlyChecks) {
    print(after);
    return STATUS.success;
  }
  if (Buffer.compare(before, after) === 0) return STATUS.success;
  if (!onlyChecks) replaceFile(path, after);
  print(`${name}\n`);
  return onlyChecks ? STATUS.findings : STATUS.success;
}

function reportFailure(name: string, error: unknown): number {
  if (error instanceof CannotFormat || error instanceof Fault) {
    complain(`blade: cannot format ${name}: ${error.message}\n`);
    return STATUS.usage;
  }
  if (!(error instanceof SourceError)) throw error;
  complain(formatDiagnostic(diagnoseSource(error)));
  return STATUS.syntaxError;
}

/** A file that fails does not stop the rest. */
export const runFormat: Tool<'check'> = ({ operands, given }) => {
  if (operands.length === 0)
    throw new UsageError('--format needs the files or folders to format, or - for standard input');
  let status: number = STATUS.success;
  for (const path of bladeFilesIn(operands)) {
    const name = path === STANDARD_INPUT ? '<stdin>' : path;
    try {
      status = Math.max(status, formatPath(path, name, given.has('check')));
    } catch (error) {
      status = Math.max(status, reportFailure(name, asFault(error)));
    }
  }
  return status;
};
