/** Finds an option in a list. Names ignore case, and the last of a name counts. */
import type { OptionList } from './statement.js';

export function optionValue(options: OptionList, name: string): string | undefined {
  return options.findLast(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
}

/** The option as `parse` makes it; `undefined` if it is not given. */
export function parsedOption<T>(
  options: OptionList,
  name: string,
  parse: (value: string, name: string) => T,
): T | undefined {
  const value = optionValue(options, name);
  return value === undefined ? undefined : parse(value, name);
}
