// What the adapter tells an editor that it can do.

import type { DebugProtocol } from '@vscode/debugprotocol';

export const ERROR_FILTERS = [
  { filter: 'raised', label: 'Raised errors', description: 'Stop at every error, even one that is caught' },
  { filter: 'uncaught', label: 'Uncaught errors', description: 'Stop at an error that ends a thread', default: true },
] as const;

export const CAPABILITIES: DebugProtocol.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsConditionalBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsLogPoints: true,
  supportsEvaluateForHovers: true,
  supportsClipboardContext: true,
  supportsSetVariable: true,
  supportsExceptionInfoRequest: true,
  supportsDelayedStackTraceLoading: true,
  supportsTerminateRequest: true,
  exceptionBreakpointFilters: [...ERROR_FILTERS],
};
