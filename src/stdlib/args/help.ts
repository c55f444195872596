// Help texts, laid out as C Blade lays them out.

import type { Output } from '../../vm/host';
import { display } from '../../vm/values/display';
import { charCount } from '../../vm/values/text';
import { codeOf, paint, STYLES } from '../colors/ansi';
import { isTerminal } from '../../system/terminal';
import { listChoices, placeholderOf, Type, type Argument, type Settings } from './settings';

const LOOKS = {
  heading: [codeOf('green'), STYLES.bold],
  name: [codeOf('cyan'), STYLES.bold],
  aside: [codeOf('dark_grey')],
  warning: [codeOf('yellow')],
  error: [codeOf('red')],
};

export type Painter = (look: keyof typeof LOOKS, text: string) => string;

/** Colours only a terminal, and only while NO_COLOR is not set. */
export function painterFor({ fd }: Output): Painter {
  if (fd === undefined || process.env.NO_COLOR !== undefined || !isTerminal(fd)) return (_look, text) => text;
  return (look, text) => LOOKS[look].reduce((painted: string, code) => paint(painted, code), text);
}

type Row = readonly [term: string, meaning: string];
type Paragraph = readonly string[];

/** `gap` is the least space between the columns. */
function table(rows: readonly Row[], gap: number): string[] {
  const width = rows.reduce((widest, [term]) => Math.max(widest, charCount(term)), 0) + gap;
  return rows.map(([term, meaning]) => `  ${term}${' '.repeat(width - charCount(term))}${meaning}`);
}

function withValue(term: string, { type }: Argument, metavar = ''): string {
  return type === Type.NONE ? term : `${term} <${metavar || placeholderOf(type)}>`;
}

function bracketed({ required }: Argument, name: string): string {
  return required ? `<${name}>` : `[${name}]`;
}

function prose(text: string, indent = '  '): Paragraph {
  return text === '' ? [] : [indent + text];
}

function page(...paragraphs: Paragraph[]): string {
  return paragraphs.map((lines) => (lines.length > 0 ? `${lines.join('\n')}\n\n` : '')).join('');
}

export class Help {
  constructor(
    private readonly settings: Settings,
    private readonly paint: Painter,
  ) {}

  ofProgram(): string {
    const { name, description, epilog, options, commands, positionals } = this.settings;
    const flags = options
      .filter((option) => option.name !== 'help')
      .map((option) =>
        withValue(option.shortName ? `-${option.shortName}` : `--${option.name}`, option, option.metavar),
      );
    const commandRows = commands.map((command): Row => [withValue(command.name, command), this.summary(command)]);
    const positionalRows = positionals.map((positional): Row => {
      const term = withValue(bracketed(positional, positional.metavar || positional.name), positional);
      return [term, this.details(positional)];
    });
    return page(
      this.usage(
        ...[...flags, '-h', ...(commands.length > 0 ? ['COMMAND'] : [])].map((part) => `[${part}]`),
        ...positionals.map((positional) => bracketed(positional, positional.metavar || positional.name.toUpperCase())),
      ),
      prose(description),
      this.section('POSITIONAL ARGUMENTS', table(positionalRows, 4)),
      this.options('OPTIONS', options),
      this.section('COMMANDS', table(commandRows, 4)),
      prose(epilog, ''),
      [this.paint('aside', `Run "${name} --help [COMMAND]" for help on a specific command.`)],
    );
  }

  ofCommand(command: Argument): string {
    const { name, help, options, type } = command;
    return page(
      this.usage(
        this.paint('name', name),
        ...(options.length > 0 ? ['[OPTIONS]'] : []),
        ...(type === Type.NONE ? [] : [type === Type.OPTIONAL ? '[VALUE]' : `<${placeholderOf(type)}>`]),
      ),
      prose(help),
      this.options('OPTIONS', options),
      this.section('ALLOWED VALUES', allowedValues(command)),
      this.options('GLOBAL OPTIONS', this.settings.options),
    );
  }

  private usage(...parts: string[]): Paragraph {
    return [[this.paint('heading', 'Usage:'), this.paint('name', this.settings.name), ...parts].join(' ')];
  }

  private section(title: string, lines: Paragraph): Paragraph {
    return lines.length > 0 ? [this.paint('heading', `${title}:`), ...lines] : [];
  }

  private options(title: string, options: readonly Argument[]): Paragraph {
    const rows = options.map((option): Row => {
      const flags = `${option.shortName ? `-${option.shortName},` : '   '} --${option.name}`;
      const tags = (['required', 'deprecated'] as const).filter((tag) => option[tag]);
      return [withValue(flags, option, option.metavar), this.details(option, tags)];
    });
    return this.section(title, table(rows, 2));
  }

  private summary({ help }: Argument): string {
    return help || this.paint('aside', '<no description>');
  }

  private details(argument: Argument, tags: readonly string[] = []): string {
    const { choices, fallback, type } = argument;
    const asides = [
      tags.length > 0 && `[${tags.join(', ')}]`,
      choices.size > 0 && listChoices(argument),
      fallback !== null && type !== Type.NONE && `(default: ${display(fallback)})`,
    ];
    return [this.summary(argument), ...asides.flatMap((aside) => (aside ? [this.paint('aside', aside)] : []))].join(
      ' ',
    );
  }
}

function allowedValues(command: Argument): Paragraph {
  const { choices, isMapping } = command;
  if (!isMapping) return prose(choices.size > 0 ? listChoices(command) : '');
  const rows = Array.from(choices, ([word, meaning]): Row => [word, display(meaning)]);
  return table(rows, 6);
}
