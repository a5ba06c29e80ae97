/** Reads the options of a format. Their names ignore case, and the last of a name counts. */
import type { OptionList } from '../parser/statement.js';
import { fail } from '../types/errors.js';
import { didYouMean } from '../types/suggest.js';

export { optionValue, parsedOption } from '../parser/options.js';

export function withoutOptions(options: OptionList, names: readonly string[]): OptionList {
  return options.filter(([key]) => !names.some((name) => name.toLowerCase() === key.toLowerCase()));
}

/** `purpose` completes the message, as in "for reading text". */
export function checkOptionNames(options: OptionList, known: readonly string[], purpose: string): void {
  const unknown = withoutOptions(options, known).at(0)?.[0];
  if (unknown === undefined) return;
  fail('INVALID_OPTIONS.UNKNOWN_OPTION', `There is no option \`${unknown}\` ${purpose}.`, {
    hint: didYouMean(unknown, known, 1) ?? `Its options are ${known.join(', ')}.`,
  });
}
