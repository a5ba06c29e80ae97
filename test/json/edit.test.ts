import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseEditPath, type EditPath, type EditStep } from '../../src/json/edit/path.js';
import type { Edit } from '../../src/json/edit/sites.js';
import { editDocuments } from '../../src/json/edit/splice.js';
import { asText } from '../../src/vectors/build.js';
import { toValues } from '../../src/vectors/read.js';
import { constantVector, valuesVector } from '../../src/vectors/vector.js';

const NEW = '"new"';

function edited(documents: (string | null)[], action: Edit['action'], path: EditPath | string): (string | null)[] {
  const edit = { action, path: typeof path === 'string' ? parseEditPath(path) : path };
  const values = action === 'remove' ? null : asText(constantVector(NEW, documents.length));
  const checks = { onMalformed() {}, checkSize() {} };
  return toValues(editDocuments(asText(valuesVector(documents)), edit, values, checks)) as (string | null)[];
}

/** A parsed document that remembers its spelling. A scalar is its text. */
type Tree = string | { isObject: boolean; members: Member[]; tail: string };
interface Member {
  key: string;
  /** The white space before the key, the colon and the value, and before the comma that follows. */
  gaps: string[];
  value: Tree;
}

/** The model marks what it adds, since the spacing of that is tested by example. */
const ADDED = '\0';

function spell(tree: Tree): string {
  if (typeof tree === 'string') return tree;
  const members = tree.members.map(({ key, gaps, value }, i) => {
    const label = tree.isObject ? `${key}${gaps[1]}:${gaps[2]}` : '';
    return gaps[0] + label + spell(value) + (i + 1 < tree.members.length ? gaps[3] : '');
  });
  return `${tree.isObject ? '{' : '['}${members.join(',')}${tree.tail}${tree.isObject ? '}' : ']'}`;
}

/** `paths` are what is left of the path, for each way in which it has matched so far. */
function model(tree: Tree, paths: EditPath[], action: Edit['action'], mark: string): Tree {
  if (paths.some((path) => path.length === 0)) return NEW;
  if (typeof tree === 'string' || paths.length === 0) return tree;
  const { isObject } = tree;
  const takes = ({ into, name }: EditStep, index: number): boolean =>
    isObject === (into === 'object') &&
    (name === undefined || name === (isObject ? JSON.parse(tree.members[index].key) : index));
  const members = tree.members.flatMap((member, index) => {
    const inner = paths.flatMap((path) => [
      ...(path[0].anyDepth ? [path] : []),
      ...(takes(path[0], index) ? [path.slice(1)] : []),
    ]);
    if (action === 'remove' && inner.some((path) => path.length === 0)) return [];
    return [{ ...member, value: model(member.value, inner, action, mark) }];
  });
  const [rest] = paths.toSorted((a, b) => a.length - b.length);
  const adds =
    action === 'set' &&
    isObject === (rest[0].into === 'object') &&
    rest.every(({ name, anyDepth }) => name !== undefined && !anyDepth) &&
    !tree.members.some((_, index) => takes(rest[0], index));
  if (!adds) return { ...tree, members };
  if (!mark) return { ...tree, members: withAdded(members, rest) };
  const kept = spell({ ...tree, members, tail: '' });
  return kept.slice(0, -1) + mark + (members.length > 0 ? tree.tail : '') + kept.at(-1);
}

function withAdded(members: Member[], [{ name }, ...rest]: EditPath): Member[] {
  const member = (value: Tree): Member => ({ key: JSON.stringify(name), gaps: ['', '', '', ''], value });
  const padding = typeof name === 'number' ? Array.from({ length: name - members.length }, () => member('null')) : [];
  const inner =
    rest.length === 0 ? NEW : { isObject: rest[0].into === 'object', members: withAdded([], rest), tail: '' };
  return [...members, ...padding, member(inner)];
}

const gap = fc.constantFrom('', '', ' ', '\n  ', '\r\n\t');
const key = fc.constantFrom('"a"', '"b"', '"A"', '"\\u0061"', '"é"', '"\\u00e9"', '""', '"a\\"}"');
const scalar = fc.constantFrom(
  '1.50',
  '-0',
  '1E+2',
  '12345678901234567890123',
  'null',
  'true',
  '"a"',
  '"],\\\\"',
  '"😀"',
);
const { tree } = fc.letrec<{ tree: Tree; container: Tree }>((tie) => ({
  tree: fc.oneof({ maxDepth: 4 }, scalar, tie('container'), tie('container'), tie('container')),
  container: fc.record({
    isObject: fc.boolean(),
    members: fc.array(fc.record({ key, gaps: fc.tuple(gap, gap, gap, gap), value: tie('tree') }), { maxLength: 3 }),
    tail: gap,
  }),
}));
const anyDepth = fc.constantFrom(false, false, true);
const step: fc.Arbitrary<EditStep> = fc.oneof(
  fc.record({ into: fc.constant('object' as const), name: fc.constantFrom('a', 'b', 'é', '', undefined), anyDepth }),
  fc.record({ into: fc.constant('array' as const), name: fc.constantFrom(0, 1, 3, undefined), anyDepth }),
);
const trees = fc.array(tree, { maxLength: 4 });
const path = fc.array(step, { minLength: 1, maxLength: 3 });
const RUNS = { seed: 16, numRuns: 1000 };

const tokens = (json: string | null): string[] => json?.match(/"(?:[^"\\]|\\.)*"|\S/gu) ?? [];

function isSubsequence(part: string, whole: string): boolean {
  let at = 0;
  return [...part].every((character) => (at = whole.indexOf(character, at) + 1) > 0);
}

describe('an edit equals the same edit on a tree', () => {
  it.each(['set', 'replace', 'remove'] as const)('%s', (action) => {
    const property = fc.property(trees, path, (given, steps) => {
      edited(given.map(spell), action, steps).forEach((result, i) => {
        expect(tokens(result)).toEqual(tokens(spell(model(given[i], [steps], action, ''))));
        if (action === 'remove') return expect(isSubsequence(result as string, spell(given[i]))).toBe(true);
        const stays = spell(model(given[i], [steps], action, ADDED)).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
        expect(result).toMatch(new RegExp(`^${stays.replaceAll(ADDED, '[^]+')}$`));
      });
    });
    fc.assert(property, RUNS);
  });

  it('and is refused for just the texts that are not JSON', () => {
    const damage = fc.constantFrom('', ',', '}', ']', '"', ':', '0', '\0', ' ');
    const property = fc.property(tree, fc.nat(), damage, path, (given, place, inserted, steps) => {
      const characters = [...spell(given)];
      characters.splice(place % (characters.length + 1), Number(inserted === ''), inserted);
      const text = characters.join('');
      const [before, result, after] = edited(['1', text, null], 'remove', steps);
      expect([before, after]).toEqual(['1', null]);
      if (result === null) expect(() => JSON.parse(text)).toThrow();
      else JSON.parse(text);
    });
    fc.assert(property, RUNS);
  });
});

describe('spacing', () => {
  it.each([
    ['{"a":1}', '$.b.c', '{"a":1,"b":{"c":"new"}}'],
    ['{"a": 1}', '$.b[1]', '{"a": 1, "b": [null, "new"]}'],
    ['{ "a" : 1 }', '$.b', '{ "a" : 1, "b" : "new" }'],
    ['{"a": [1], "e": {}}', '$.a[1]', '{"a": [1, "new"], "e": {}}'],
    ['{"a": [1], "e": {}}', '$.e.k', '{"a": [1], "e": {"k": "new"}}'],
    ['{}', '$.k', '{"k":"new"}'],
    ['{\n  "a": 1\n}\n', '$.b.c', '{\n  "a": 1,\n  "b": {\n    "c": "new"\n  }\n}\n'],
    ['{\r\n\t"e": {}\r\n}', '$.e.k', '{\r\n\t"e": {\r\n\t\t"k": "new"\r\n\t}\r\n}'],
    ['{\n  "p": {"x": 1}\n}', '$.p.y.z', '{\n  "p": {"x": 1, "y": {"z": "new"}}\n}'],
    ['[ 1\n, 2\n]', '$[2]', '[ 1\n, 2\n, "new"\n]'],
    [' 7 ', '$', ' "new" '],
  ])('adds to %j at %s', (json, at, result) => expect(edited([json], 'set', at)).toEqual([result]));

  it.each([
    ['{\n  "a": 1,\n  "b": 2\n}', '$.a', '{\n  "b": 2\n}'],
    ['{\n  "a": 1,\n  "b": 2\n}', '$.b', '{\n  "a": 1\n}'],
    ['{\n  "a": 1,\n  "b": 2\n}', '$.*', '{}'],
    ['{"a": 1, "a": 2, "b": [{"a": 3}], "a": 4}', '$..a', '{"b": [{}]}'],
    ['[1, 2, 3]', '$[1]', '[1, 3]'],
  ])('removes from %j at %s', (json, at, result) => expect(edited([json], 'remove', at)).toEqual([result]));
});

describe('limits', () => {
  it('edits a document that has more bytes and sites than an ordinary kernel holds', () => {
    const large = `[${'0,'.repeat(4_200_000)}0]`;
    expect(edited(['[1]', large, '[2]'], 'remove', '$[*]')).toEqual(['[]', '[]', '[]']);
    expect(edited([large], 'replace', '$[4200000]')[0] === `${large.slice(0, -2)}${NEW}]`).toBe(true);
  });

  it('goes as deep as the reader does', () => {
    const nested = (depth: number): string => '['.repeat(depth) + ']'.repeat(depth);
    expect(edited([nested(1000), nested(1001)], 'remove', '$..a')).toEqual([nested(1000), null]);
  });
});
