/** Words the error for a token that the grammar has no place for. */
import { fail, type Span } from '../types/errors.js';
import { escapeJsonUnit } from '../types/json-text.js';
import { maskSecrets } from '../types/redact.js';
import { syntaxHint } from './dialects/index.js';
import { END, endOf, Invalid, Word, type Token } from './lexer.js';

const MAX_LISTED = 8;
const MAX_SHOWN = 30;

export function syntaxError(text: string, tokens: readonly Token[], index: number, expected: readonly string[]): never {
  const token = tokens[index];
  const at: Span = { text, start: token.startOffset, end: endOf(token) };
  if (token.tokenType === Invalid) rejectUnclosed(token.image, at);
  const before = tokens[index - 1];
  if (token.key === '-' && before?.tokenType === Word && tokens[index + 1].tokenType === Word) {
    const name = `${before.image}-${tokens[index + 1].image}`;
    fail('INVALID_IDENTIFIER', `The name ${name} needs backticks, as it has a hyphen.`, { at });
  }
  const place = token.key === END ? 'the end of the input' : `'${shorten(maskSecrets(text).slice(at.start, at.end))}'`;
  const choices = [...new Set(expected)];
  const wanted = choices.length > 0 && choices.length <= MAX_LISTED ? `: expected ${either(choices)}` : '';
  return fail('PARSE_SYNTAX_ERROR', `Syntax error at ${place}${wanted}.`, { at, hint: syntaxHint(tokens, index) });
}

function rejectUnclosed(image: string, at: Span): void {
  if (image.startsWith('/*')) {
    fail('UNCLOSED_BRACKETED_COMMENT', 'This comment is never closed.', {
      at,
      hint: 'Comments nest: each /* needs a */ of its own.',
    });
  }
  if (`'"\``.includes(image[0])) fail('PARSE_SYNTAX_ERROR', `The quote ${image[0]} is never closed.`, { at });
}

function shorten(image: string): string {
  const shown = image.length > MAX_SHOWN ? `${image.slice(0, MAX_SHOWN)}…` : image;
  return shown.replace(/[\t\n\r]/g, ' ').replace(/[\x00-\x1f\x7f-\x9f]/g, escapeJsonUnit);
}

function either(choices: readonly string[]): string {
  return choices.length === 1 ? choices[0] : `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`;
}
