/** Random JSON text, with few keys so that paths hit, and with the spellings that a serializer would not choose. */
import fc from 'fast-check';

const space = fc.constantFrom('', '', '', '', '', ' ', '\n\t');
const key = fc.constantFrom('"a"', '"a"', '"b"', '"b"', '"c"', '"é"', '"A"', '"\\u0061"', '""', '"__proto__"');
const scalar = fc.oneof(
  fc.constantFrom(
    'null',
    'true',
    'false',
    '""',
    '"\\u00e9\\/"',
    '"\\ud83d\\ude00"',
    '-0',
    '1e400',
    '9223372036854775808',
  ),
  fc.stringMatching(/^-?(0|[1-9]\d{0,8})(\.0{0,4}\d{1,12}0?)?$/),
  fc.stringMatching(/^-?\d(\.\d)?[eE][+-]?\d$/),
  fc
    .string({ unit: fc.constantFrom('a', 'b', ' ', 'é', '😀', '1', '}', '"', '\\', '\n') })
    .map((s) => JSON.stringify(s)),
);

function valueText(depth: number): fc.Arbitrary<string> {
  if (depth === 0) return scalar;
  const item = fc.tuple(space, valueText(depth - 1), space).map((parts) => parts.join(''));
  const member = fc.tuple(space, key, item).map(([before, name, value]) => `${before}${name}:${value}`);
  return fc.oneof(
    scalar,
    fc.array(item, { maxLength: 3 }).map((items) => `[${items.join()}]`),
    { weight: 2, arbitrary: fc.array(member, { maxLength: 3 }).map((members) => `{${members.join()}}`) },
  );
}

export const jsonText = valueText(3);

/** Valid text with a few characters taken out or put in. */
export const damagedJson = fc
  .tuple(jsonText, fc.nat(), fc.nat(2), fc.constantFrom('', ...'{}[],:"\'\\-+.0e \t\0/nx'))
  .map(([text, place, removed, added]) => {
    const characters = [...text];
    return characters.toSpliced(place % (characters.length + 1), removed, added).join('');
  });
