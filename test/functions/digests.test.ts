import { createCipheriv, createHash } from 'node:crypto';
import { expect, it } from 'vitest';
import { createSession } from '../../dist/index.js';

/** Around the edges of blocks. As a column, the texts also start at odd places in their buffer. */
const TEXTS = [0, 1, 15, 16, 17, 55, 56, 63, 64, 65, 111, 112, 127, 128, 129, 5000].map((length) =>
  'abcdefg'.repeat(length).slice(0, length),
);

async function apply(expression: string): Promise<unknown[]> {
  const frame = createSession().createDataFrame(TEXTS.map((text) => ({ text })));
  return (await frame.selectExpr(`${expression} AS value`).collect()).map(({ value }: { value: unknown }) => value);
}

it.each([
  ['md5', 'md5(text)'],
  ['sha1', 'sha1(text)'],
  ...[224, 256, 384, 512].map((bits) => [`sha${bits}`, `sha2(text, ${bits})`]),
])("%s agrees with Node's", async (name, expression) => {
  expect(await apply(expression)).toEqual(TEXTS.map((text) => createHash(name).update(text).digest('hex')));
});

it.each([
  ['gcm', 16, 'twelve bytes'],
  ['cbc', 24, 'these are 16 now'],
  ['ecb', 32, ''],
] as const)("AES in the mode %s agrees with Node's, and decrypts", async (mode, keyBytes, vector) => {
  const key = 'key'.padEnd(keyBytes, '.');
  const expected = TEXTS.map((text) => {
    const cipher = createCipheriv(`aes-${keyBytes * 8}-${mode}` as 'aes-128-gcm', key, vector);
    const parts = [Buffer.from(vector), cipher.update(text), cipher.final()];
    return Buffer.concat(mode === 'gcm' ? [...parts, cipher.getAuthTag()] : parts).toString('hex');
  });
  const encrypted = `aes_encrypt(text, '${key}', '${mode}', 'DEFAULT', '${vector}')`;
  expect(await apply(`lower(hex(${encrypted}))`)).toEqual(expected);
  expect(await apply(`string(aes_decrypt(substr(concat(X'00', ${encrypted}), 2), '${key}', '${mode}'))`)).toEqual(
    TEXTS,
  );
});
