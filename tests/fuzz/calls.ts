// Random calls of everything that a sandboxed script can call, with values of every type.

import { GLOBALS, topic, TOPICS, type Entry } from '../../src/library/catalog';
import type { Random } from './random';

export const PRELUDE = `
class Plain { var x = 1 }
class Odd {
  @to_string() { return [] }
  @to_number() { return 'x' }
  @to_list() { return 1 }
  @to_json() { return self }
  @itern(key) { return key == nil ? 0 : nil }
  @iter(key) {}
}
def nothing() {}
def ring() { var list = [1]; list.append({list}); return list }
`;

const VALUES: Record<string, string[]> = {
  number: [
    '0',
    '1',
    '2',
    '3',
    '8',
    '-1',
    '-3',
    '0.5',
    '255',
    '256',
    '70000',
    '4294967296',
    '-4294967296',
    '1.0e+300',
    '0 / 0',
    '1 / 0',
    '-1 / 0',
  ],
  string: [
    "''",
    "'a'",
    "' a,b '",
    "'é😀'",
    "'\\0'",
    "'12'",
    "'/(a)|(?<n>b)*/i'",
    "'/(/'",
    "'$9'",
    "'%'",
    "'__proto__'",
    "'constructor'",
    '\'{"a": [1\'',
    "'Y-m-d'",
    "'a2N*'",
    "'http://a/b?c#d'",
    'bytes([200]).to_string()',
  ],
  list: ['[]', '[1, 2, 3]', "['a', 'b']", "[[1], nil, 'x', {}]", '[nothing()]', '[-1, 300, 0 / 0]', 'ring()'],
  dict: ['{}', '{a: 1, 2: [3]}', '{name: nil, type: 1, value: []}', 'ring()[1]'],
  bytes: ['bytes(0)', 'bytes([1, 200, 0])', "'abcdefghijklmnop'.to_bytes()"],
  function: [
    'nothing',
    '@(a) => a',
    '@(...) => __args__',
    '@(a, b, c) { if is_list(c) or is_dict(c) c.clear(); return true }',
    'abs',
    "'a'.upper",
  ],
  bool: ['true', 'false'],
  range: ['0..3', '5..-2', '1..1'],
  other: ['nil', 'nothing()', 'Plain', 'Plain()', 'Odd()', "Exception('x')", 'Exception'],
};
const ALL_VALUES = Object.values(VALUES).flat();

/** Mostly of the declared types, so that the call gets past its checks. */
function argumentsFor(random: Random, { signature }: Entry, instances: string[]) {
  const params = /\((.+)\)$/.exec(signature)?.[1].split(/, (?=[.\w]+\??(?:[:,]| =|$))/) ?? [];
  const given = random.chance(80) ? params : random.chance(50) ? params.slice(0, -1) : [...params, ''];
  return given
    .map((param) => {
      const fitting = Object.keys(VALUES).flatMap((type) =>
        new RegExp(`(: |or )${type}`).test(param) ? VALUES[type] : [],
      );
      return random.pick(
        fitting.length > 0 && random.chance(85)
          ? fitting
          : random.chance(25) && instances.length > 0
            ? instances
            : ALL_VALUES,
      );
    })
    .join(', ');
}

const callable = ({ kind, name }: Entry) => kind === 'class' || (kind === 'function' && /^[\w.]+\w$/.test(name));
const lastPart = ({ name }: Entry) => name.slice(name.lastIndexOf('.') + 1);

export function* callsOf(random: Random, entry: Entry, instances: string[]): Generator<string> {
  const args = (member: Entry) => argumentsFor(random, member, instances);
  for (const member of entry.members) {
    if (member.kind === 'module') yield* callsOf(random, member, instances);
    if (!callable(member)) continue;
    if (entry.kind === 'type' && entry.name !== GLOBALS) {
      yield `(${random.pick(VALUES[entry.name])}).${lastPart(member)}(${args(member)})`;
      continue;
    }
    const constructor = member.members.find((method) => lastPart(method) === lastPart(member)) ?? member;
    const call = `${member.name}(${args(constructor)})`;
    yield call;
    // A subclass that never calls its parent's constructor has every field at its default.
    const unconstructed = `@(Parent) { class Lazy < Parent { Lazy() {} }; return Lazy() }(${member.name})`;
    for (const method of member.members.filter(callable)) {
      const receiver = method.signature.startsWith('static')
        ? member.name
        : random.pick([call, unconstructed, ...instances.slice(-8)]);
      yield `(${receiver}).${lastPart(method)}(${args(method)})`;
    }
  }
}

export const sandboxed = TOPICS.flatMap((name) => topic(name) ?? []).filter(
  ({ name, needs }) => needs.length === 0 && name !== 'file',
);
