import type { Tool } from '../common/tool';

export const runLint: Tool = () => 0;
