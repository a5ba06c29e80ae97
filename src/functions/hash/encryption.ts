import type { Cipher } from '@noble/ciphers/utils.js';
import { concatBytes } from '../../types/bytes.js';
import { BINARY, STRING } from '../../types/data-type.js';
import { fail, JsqlError } from '../../types/errors.js';
import { quoteValue } from '../../types/quote.js';
import { checkSize } from '../checks.js';
import {
  scalar,
  type Call,
  type EvalContext,
  type FunctionDefinition,
  type Resolution,
  type RowFunction,
} from '../definition.js';
import { literal } from '../expr.js';
import { stringLiteral, withDefaults } from '../string/arguments.js';
import { loadNoble, type Noble } from './noble.js';

interface Mode {
  readonly name: string;
  readonly padding: string;
  readonly vectorBytes: number;
  cipher(aes: Noble, key: Uint8Array, vector: Uint8Array, extra: Uint8Array): Cipher;
}

const MODES: readonly Mode[] = [
  { name: 'GCM', padding: 'NONE', vectorBytes: 12, cipher: (aes, key, vector, extra) => aes.gcm(key, vector, extra) },
  { name: 'CBC', padding: 'PKCS', vectorBytes: 16, cipher: (aes, key, vector) => aes.cbc(key, vector) },
  { name: 'ECB', padding: 'PKCS', vectorBytes: 0, cipher: (aes, key) => aes.ecb(key) },
];

function findMode(name: string, padding: string, extra: Uint8Array): Mode {
  const mode = MODES.find((each) => each.name === name.toUpperCase());
  if (!mode || ![mode.padding, 'DEFAULT'].includes(padding.toUpperCase())) {
    fail(
      'UNSUPPORTED_FEATURE.AES_MODE',
      `AES has no mode ${quoteValue(name)} with the padding ${quoteValue(padding)}.`,
      {
        hint: 'Use GCM with NONE, or CBC or ECB with PKCS.',
      },
    );
  }
  if (extra.length > 0 && mode.name !== 'GCM')
    fail('UNSUPPORTED_FEATURE.AES_MODE_AAD', 'Only GCM takes additional authenticated data.');
  return mode;
}

function checkKey(key: Uint8Array): void {
  if ([16, 24, 32].includes(key.length)) return;
  fail('INVALID_PARAMETER_VALUE.AES_KEY_LENGTH', `An AES key has 16, 24 or 32 bytes, but this has ${key.length}.`);
}

function encrypter(_: unknown, context: EvalContext): RowFunction {
  const aes = loadNoble();
  return (plain: Uint8Array, key: Uint8Array, name: string, padding: string, given: Uint8Array, extra: Uint8Array) => {
    context.checkTime();
    checkKey(key);
    const { vectorBytes, cipher } = findMode(name, padding, extra);
    if (given.length > 0 && given.length !== vectorBytes) {
      if (vectorBytes === 0) fail('UNSUPPORTED_FEATURE.AES_MODE_IV', 'ECB takes no initialization vector.');
      fail(
        'INVALID_PARAMETER_VALUE.AES_IV_LENGTH',
        `The initialization vector needs ${vectorBytes} bytes, but has ${given.length}.`,
      );
    }
    checkSize(plain.length + vectorBytes, 'aes_encrypt', context);
    const vector = given.length > 0 ? given : crypto.getRandomValues(new Uint8Array(vectorBytes));
    return concatBytes([vector, cipher(aes, key, vector, extra).encrypt(plain)]);
  };
}

function decrypter(_: unknown, context: EvalContext): RowFunction {
  const aes = loadNoble();
  return (data: Uint8Array, key: Uint8Array, name: string, padding: string, extra: Uint8Array) => {
    context.checkTime();
    checkKey(key);
    const { vectorBytes, cipher, padding: ownPadding } = findMode(name, padding, extra);
    // Java decrypts no blocks to no bytes, though they lack their padding.
    if (ownPadding === 'PKCS' && data.length === vectorBytes) return new Uint8Array();
    try {
      return cipher(aes, key, data.subarray(0, vectorBytes), extra).decrypt(data.subarray(vectorBytes));
    } catch (cause) {
      return fail(
        'INVALID_PARAMETER_VALUE.AES_CRYPTO_ERROR',
        'The value is damaged, or was not encrypted with this key and mode.',
        { hint: 'Use `try_aes_decrypt` to get NULL for such a value.', cause },
      );
    }
  };
}

function resolver(count: number): (call: Call) => Resolution {
  return ({ args }) => {
    const empty = Array.from({ length: count - 4 }, () => ({ ...literal(new Uint8Array(), BINARY), display: '' }));
    return {
      type: BINARY,
      nullable: true,
      args: withDefaults(args, count, stringLiteral('GCM'), stringLiteral('DEFAULT'), ...empty),
    };
  };
}

const DECRYPTION = {
  signature: 'data, key[, mode[, padding[, aad]]]',
  params: [BINARY, BINARY, STRING, STRING, BINARY],
  optional: 3,
  returns: resolver(5),
};

export const encryptionFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['aes_encrypt'],
    signature: 'data, key[, mode[, padding[, iv[, aad]]]]',
    summary:
      'Encrypts with a key of 16, 24 or 32 bytes in the mode GCM (the default), CBC or ECB. The initialization vector, random unless given, starts the result.',
    example: { sql: "length(aes_encrypt('secret', 'sixteen byte key'))", result: '34' },
    params: [BINARY, BINARY, STRING, STRING, BINARY, BINARY],
    optional: 4,
    returns: resolver(6),
    // Two rows must never share a random vector, as they would if the call were folded.
    volatile: true,
    row: encrypter,
  }),
  scalar({
    ...DECRYPTION,
    names: ['aes_decrypt'],
    summary: 'Decrypts what `aes_encrypt` gave.',
    example: { sql: "aes_decrypt(aes_encrypt('secret', 'sixteen byte key'), 'sixteen byte key')", result: 'secret' },
    row: decrypter,
  }),
  scalar({
    ...DECRYPTION,
    names: ['try_aes_decrypt'],
    summary: '`aes_decrypt`, with NULL in place of an error.',
    example: { sql: "try_aes_decrypt('damaged', 'sixteen byte key')", result: 'NULL' },
    row: (call, context) => {
      const decrypt = decrypter(call, context);
      return (...args) => {
        try {
          return decrypt(...args);
        } catch (error) {
          if (error instanceof JsqlError && error.condition.includes('.AES_')) return null;
          throw error;
        }
      };
    },
  }),
];
