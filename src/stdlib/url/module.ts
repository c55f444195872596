// The module's spec stands apart, so that the parser can raise the exception that it declares.

import { ModuleSpec } from '../../vm/declare/specs';
import { Exception } from '../../vm/exceptions';

export const urlModule = new ModuleSpec('url', {
  doc: 'Takes URLs apart, puts them together, and percent-encodes text.',
  needs: [],
  admitsText: true,
});

export const UrlMalformedException = urlModule.defineClass('UrlMalformedException', {
  doc: 'Raised for a URL or a percent escape that cannot be read. The message gives the index of the fault.',
  parent: Exception,
});
