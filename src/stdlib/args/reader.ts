// Reads one command line against a parser's settings. It prints nothing: it throws a Misuse or a HelpRequest instead.

import { Dict } from '../../vm/values/dict';
import { isList, type Value } from '../../vm/values/value';
import { listChoices, placeholderOf, Type, type Argument, type Settings } from './settings';
import { defaultOf, Misuse, NUMERAL, valueOfWord } from './values';

export class HelpRequest {
  constructor(readonly command: Argument | undefined) {}
}

export const END_OF_OPTIONS = '--';

export class Reader {
  readonly options = new Dict();
  readonly indexes: Value[] = [];
  command: Argument | undefined = undefined;
  commandValue: Value = null;

  private position = 0;
  private takesOptions = true;
  /** Options may stand between a command and its value. */
  private awaitsCommandValue = false;

  constructor(
    private readonly settings: Settings,
    private readonly words: readonly string[],
    private readonly warn: (message: string) => void,
  ) {}

  read(): void {
    while (this.position < this.words.length) {
      const word = this.words[this.position++];
      if (!this.isOption(word)) this.readPlain(word);
      else if (word === END_OF_OPTIONS) this.takesOptions = false;
      else if (word.startsWith('--')) this.readLong(word);
      else this.readShort(word);
    }
    this.fillInDefaults();
    this.checkRequired();
  }

  /** The command's own options come first, so they hide the parser's. */
  private get inScope(): Argument[] {
    return [...(this.command?.options ?? []), ...this.settings.options];
  }

  private short(letter: string): Argument | undefined {
    return this.inScope.find(({ shortName }) => shortName === letter);
  }

  private isOption(word: string): boolean {
    if (!this.takesOptions || !word.startsWith('-') || word === '-') return false;
    return !NUMERAL.test(word) || this.short(word[1]) !== undefined;
  }

  /** Takes the next word, unless it is an option. */
  private nextPlain(): string | undefined {
    const word = this.words.at(this.position);
    if (word === undefined || this.isOption(word)) return undefined;
    this.position++;
    return word;
  }

  private readLong(word: string): void {
    const equals = word.indexOf('=');
    const flag = equals < 0 ? word : word.slice(0, equals);
    this.readOption(this.long(flag), equals < 0 ? undefined : word.slice(equals + 1));
  }

  private long(flag: string): Argument {
    const spelt = flag.slice(2);
    const exact = this.inScope.find(({ name }) => name === spelt);
    if (exact !== undefined) return exact;
    for (const options of this.settings.allowsPrefixes ? [this.command?.options ?? [], this.settings.options] : []) {
      const matches = options.filter(({ name }) => name.startsWith(spelt));
      if (matches.length === 1) return matches[0];
      if (matches.length > 1) {
        throw new Misuse(`ambiguous option ${flag}: it may be ${matches.map(({ name }) => `--${name}`).join(' or ')}`);
      }
    }
    throw this.unknown(flag);
  }

  /** In `-abc`, each letter is an option. What follows one that takes a value is that value, unless it is all options. */
  private readShort(word: string): void {
    const letters = Array.from(word.slice(1));
    const options = letters.map((letter) => this.short(letter));
    const lastUnknown = options.lastIndexOf(undefined);
    for (const [index, option] of options.entries()) {
      if (option === undefined) throw this.unknown(`-${letters[index]}`);
      if (option.type !== Type.NONE && lastUnknown > index) {
        const attached = letters.slice(index + 1).join('');
        return this.readOption(option, attached.replace(/^=/, ''));
      }
      this.readOption(option);
    }
  }

  private unknown(flag: string): Misuse {
    const { command } = this;
    return new Misuse(command ? `unknown option ${flag} for command "${command.name}"` : `unknown option: ${flag}`);
  }

  private readOption(option: Argument, attached?: string): void {
    const { name, type } = option;
    if (name === 'help') throw new HelpRequest(this.command ?? this.commandNamed(attached ?? this.nextPlain()));
    if (option.deprecated) this.warn(`option --${name} is deprecated`);
    if (type === Type.NONE && attached !== undefined) throw new Misuse(`option --${name} takes no value`);
    const word = type === Type.NONE ? undefined : (attached ?? this.nextPlain());
    if (word === undefined) {
      if (type !== Type.NONE && type !== Type.OPTIONAL) throw new Misuse(`option --${name} expects ${wanted(option)}`);
      this.options.set(name, true);
      return;
    }
    const value = this.valueFrom(word, option, `--${name}`, attached === undefined);
    const earlier = type === Type.LIST ? this.options.get(name) : undefined;
    this.options.set(name, isList(earlier) && isList(value) ? earlier.concat(value) : value);
  }

  /** A list that `gathers` also takes the words up to the next option. */
  private valueFrom(first: string, argument: Argument, label: string, gathers: boolean): Value {
    const convert = (word: string): Value => valueOfWord(argument, word, label, argument !== this.command);
    if (argument.type !== Type.LIST) return convert(first);
    const items: Value[] = [];
    for (let word: string | undefined = first; word !== undefined; word = gathers ? this.nextPlain() : undefined) {
      items.push(convert(word));
    }
    return items;
  }

  private commandNamed(word: string | undefined): Argument | undefined {
    return this.settings.commands.find(({ name }) => name === word);
  }

  private readPlain(word: string): void {
    const { command, indexes } = this;
    const { positionals } = this.settings;
    const named = command === undefined && this.takesOptions ? this.commandNamed(word) : undefined;
    if (named !== undefined) {
      this.startCommand(named);
    } else if (command !== undefined && this.awaitsCommandValue) {
      this.awaitsCommandValue = false;
      this.commandValue = this.valueFrom(word, command, `command "${command.name}"`, true);
    } else {
      const positional = positionals.at(indexes.length);
      if (positional === undefined) throw new Misuse(`unexpected argument: ${word}`);
      const gathers =
        positional === positionals.at(-1) && (command !== undefined || this.settings.commands.length === 0);
      indexes.push(this.valueFrom(word, positional, positional.name, gathers));
    }
  }

  private startCommand(command: Argument): void {
    this.command = command;
    // After an option, a word that could be either an optional value or a positional argument is the latter.
    const isForgone =
      command.type === Type.OPTIONAL &&
      this.settings.positionals.length > 0 &&
      this.isOption(this.words.at(this.position) ?? '');
    this.awaitsCommandValue = command.type !== Type.NONE && !isForgone;
  }

  private fillInDefaults(): void {
    const { options, positionals } = this.settings;
    for (const option of [...options, ...(this.command?.options ?? [])]) {
      if (option.fallback !== null && !this.options.has(option.name)) this.options.set(option.name, defaultOf(option));
    }
    this.indexes.push(...positionals.slice(this.indexes.length).map(defaultOf));
  }

  private checkRequired(): void {
    const { command, settings } = this;
    if (command !== undefined && this.awaitsCommandValue && command.type !== Type.OPTIONAL) {
      throw new Misuse(`command "${command.name}" expects a <${placeholderOf(command.type)}>`);
    }
    const option = this.inScope.find(({ required, name }) => required && !this.options.has(name));
    if (option !== undefined) {
      const owner = command?.options.includes(option) ? ` for command "${command.name}"` : '';
      throw new Misuse(`required option --${option.name} is missing${owner}`);
    }
    const positional = settings.positionals.find(({ required }, index) => required && this.indexes[index] === null);
    if (positional !== undefined) throw new Misuse(`required positional argument <${positional.name}> is missing`);
  }
}

function wanted(option: Argument): string {
  if (option.type === Type.LIST) return 'at least one value';
  const choices = option.choices.size > 0 ? ` — one of ${listChoices(option)}` : '';
  return `a <${option.metavar || placeholderOf(option.type)}>${choices}`;
}
