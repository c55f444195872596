// The tools, by their flags. Each loads only when it is asked for.

import type { Tool } from '../tools/common/tool';
import type * as lint from '../tools/lint';
import type * as lsp from '../tools/lsp';
import type { FlagName, ToolName } from './arguments';

export const TOOLS: Readonly<Record<ToolName, () => Tool<FlagName>>> = {
  lint: () => (require('../tools/lint') as typeof lint).runLint,
  lsp: () => (require('../tools/lsp') as typeof lsp).runLanguageServer,
};
