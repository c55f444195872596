// The tools, by their flags. Each loads only when it is asked for.

import { rigs } from '../library/rigs';
import type { Tool } from '../tools/common/tool';
import type * as debug from '../tools/debug';
import type * as debugRig from '../tools/debug/debuggee/rig';
import type * as format from '../tools/format';
import type * as lint from '../tools/lint';
import type * as lsp from '../tools/lsp';
import type * as packages from '../tools/packages';
import type * as profile from '../tools/profile';
import type * as profileRig from '../tools/profile/rig';
import type * as test from '../tools/test';
import type * as testRig from '../tools/test/rig';
import type { FlagName, ToolName } from './arguments';

export const TOOLS: Readonly<Record<ToolName, () => Tool<FlagName>>> = {
  init: () => (require('../tools/packages') as typeof packages).runInit,
  install: () => (require('../tools/packages') as typeof packages).runInstall,
  uninstall: () => (require('../tools/packages') as typeof packages).runUninstall,
  test: () => (require('../tools/test') as typeof test).runTests,
  format: () => (require('../tools/format') as typeof format).runFormat,
  lint: () => (require('../tools/lint') as typeof lint).runLint,
  profile: () => (require('../tools/profile') as typeof profile).runProfile,
  lsp: () => (require('../tools/lsp') as typeof lsp).runLanguageServer,
  debug: () => (require('../tools/debug') as typeof debug).runDebugger,
};

rigs.set('debug', () => (require('../tools/debug/debuggee/rig') as typeof debugRig).rig);
rigs.set('test', () => (require('../tools/test/rig') as typeof testRig).rig);
rigs.set('profile', () => (require('../tools/profile/rig') as typeof profileRig).rig);
