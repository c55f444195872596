// The numbers and names of a pattern's groups, as they are met.

import { groupsNamed, type GroupName, type Node } from '../tree';
import type { Scanner } from './scanner';

export class Groups {
  /** The number of the last group opened. */
  count = 0;
  readonly nodes: Node[] = [];
  readonly names = new Map<string, number[]>();
  private readonly mentions: [group: GroupName, at: number][] = [];

  constructor(private readonly scanner: Scanner) {}

  capture(name: string | undefined, readBody: () => Node): Node {
    const index = ++this.count;
    if (name !== undefined) {
      const namesakes = this.names.get(name) ?? [];
      if (namesakes.some((other) => other !== index) && !this.scanner.has('J'))
        this.scanner.fail(`two groups are named '${name}'`);
      if (!namesakes.includes(index)) this.names.set(name, [...namesakes, index]);
    }
    const node: Node = { kind: 'group', index, body: readBody() };
    this.nodes[index] ??= node;
    return node;
  }

  /** A name, up to and with the text that ends it. */
  readName(end: string): string {
    const { scanner } = this;
    const name = scanner.takeText(/[\p{L}_][\p{L}\p{Nd}_]*/uy);
    if (name === undefined) return scanner.fail('the name of a group must start with a letter or _');
    return scanner.eat(end) ? name : scanner.fail(`missing ${end} after the name of a group`);
  }

  /** A number or a name that must be some group's, up to and with the text that ends it. */
  readMention(end: string): GroupName {
    const { scanner } = this;
    const number = scanner.takeText(/[+-]?\d+/y);
    if (number === undefined) return this.mention(this.readName(end));
    if (!scanner.eat(end)) scanner.fail(`missing ${end} after the number of a group`);
    // A signed number counts from the last group opened.
    const base = number.startsWith('-') ? this.count + 1 : number.startsWith('+') ? this.count : undefined;
    if (base === undefined) return this.mention(Number(number));
    return this.mention(Number(number) === 0 || base + Number(number) === 0 ? -1 : base + Number(number));
  }

  mention(group: GroupName): GroupName {
    this.mentions.push([group, this.scanner.at]);
    return group;
  }

  /** For when all groups are known. */
  checkMentions(): void {
    for (const [group, at] of this.mentions) {
      if (groupsNamed(this, group).some((index) => index in this.nodes)) continue;
      this.scanner.at = at;
      this.scanner.fail('reference to a group that does not exist');
    }
  }
}
