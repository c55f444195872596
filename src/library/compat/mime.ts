import type { Instance } from '../../vm/values/class';
import type { Vm } from '../../vm/vm';
import type { BladeFile } from '../../stdlib/core/file/file';
import { addedFormats, mimeModule, typeOfName } from '../../stdlib/mime';
import { UNKNOWN_TYPE } from '../../stdlib/mime/types';
import { standard, Variants } from './variants';

export const variants = new Variants();

const MISSING_EXTENSION = /^\.(apng|avif|cjs|divx|heic|md|toml|vcf|vtt|wasm|wbxml|xz|ya?ml|zst)$/;

function isMissing(extension: string, vm: Vm): boolean {
  return MISSING_EXTENSION.test(extension) && !addedFormats(vm).has(extension);
}

/** An extension counts only in small letters. */
function typeOfExactName(name: string, vm: Vm): string {
  const extension = name.slice(name.lastIndexOf('.'));
  if (/[A-Z]/.test(extension) || isMissing(extension, vm)) return UNKNOWN_TYPE;
  return extension === '.wma' ? 'audio/x-ms-wmv' : typeOfName(vm, name);
}

variants.vary(mimeModule, 'detect_from_name', typeOfExactName);

const typeOfHeader = standard(mimeModule, 'detect_from_header');

variants.vary(mimeModule, 'detect', (source: BladeFile, vm: Vm) => {
  const type = source.isBinary ? typeOfHeader(source, vm) : UNKNOWN_TYPE;
  return type === UNKNOWN_TYPE ? typeOfExactName(source.path, vm) : type;
});

const extend = standard(mimeModule, 'extend');

variants.vary(mimeModule, 'extend', (given: string, format: Instance, vm: Vm) => {
  const extension = given.toLowerCase();
  if (!isMissing(extension, vm)) return extend(given, format, vm);
  addedFormats(vm).set(extension, format);
  return true;
});
