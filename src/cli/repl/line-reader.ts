// Reads inputs a line at a time: from a pipe or a file, or from a terminal that the editor cannot use.

import { BladeError } from '../../embed/error';
import { Fault } from '../../vm/errors';
import type { Output } from '../../vm/host';
import { STATUS } from '../../tools/common/outcome';
import { CONTINUATION_PROMPT, PROMPT, type Session } from './session';

export class LineReader {
  constructor(
    private readonly session: Session,
    /** Where the prompts go, if someone is typing. */
    private readonly screen?: Output,
  ) {}

  read(): string | undefined {
    for (;;) {
      try {
        // Only inside the engine does Ctrl-C stop a wait.
        return this.screen ? this.session.engine.enter(() => this.readLines()) : this.readLines();
      } catch (error) {
        if (!(error instanceof BladeError)) throw error;
        if (error.type !== 'Interrupted') throw new Fault('Exception', error.message);
        this.screen?.write('\n');
      }
    }
  }

  private readLines(): string | undefined {
    const { session, screen } = this;
    for (let text: string | undefined; ;) {
      screen?.write(text === undefined ? PROMPT : CONTINUATION_PROMPT);
      const line = session.input.readLine();
      if (line === undefined) {
        screen?.write('\n');
        // Running what is left reports what it lacks.
        if (text !== undefined) session.exitStatus = STATUS.syntaxError;
        return text;
      }
      text = text === undefined ? line : `${text}\n${line}`;
      if (session.isWhole(text)) return text;
    }
  }
}
