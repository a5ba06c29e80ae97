/** The options that choose the files, which every format has. */
import { optionValue, parsedOption } from '../../formats/options.js';
import { booleanOption } from '../../json/options.js';
import type { OptionList } from '../../parser/statement.js';
import type { ListingOptions } from '../../storage/listing.js';
import { parseTimestamp } from '../../types/datetime/text.js';
import { checkZone } from '../../types/datetime/zone.js';
import { fail } from '../../types/errors.js';
import type { Settings } from '../../types/settings.js';

export const COMMON_OPTIONS = [
  'recursiveFileLookup',
  'pathGlobFilter',
  'basePath',
  'modifiedAfter',
  'modifiedBefore',
  'timeZone',
];

/** The settings under which a table's options and folder names are read. */
export function tableSettings(options: OptionList, settings: Settings): Settings {
  const zone = optionValue(options, 'timeZone');
  return zone === undefined ? settings : { ...settings, timeZone: checkZone(zone) };
}

export function listingOptions(options: OptionList, { timeZone }: Settings): ListingOptions {
  const milliseconds = (value: string, name: string): number => {
    const micros = parseTimestamp(value, timeZone);
    if (micros !== undefined) return Number(micros) / 1000;
    return fail('INVALID_OPTIONS.BAD_VALUE', `The option \`${name}\` must be a timestamp, but it is '${value}'.`);
  };
  return {
    recursiveFileLookup: parsedOption(options, 'recursiveFileLookup', booleanOption) ?? false,
    pathGlobFilter: optionValue(options, 'pathGlobFilter'),
    basePath: optionValue(options, 'basePath'),
    modifiedAfter: parsedOption(options, 'modifiedAfter', milliseconds),
    modifiedBefore: parsedOption(options, 'modifiedBefore', milliseconds),
  };
}
