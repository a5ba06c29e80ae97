import { Config } from '../session/config.js';
import { checkText } from './checks.js';
import type { Host } from './frame.js';
import { optionPairs, type OptionValue } from './option-text.js';

/** `session.conf`: the settings of `SET`, which the program may change in a sandbox too. */
export class RuntimeConfig {
  readonly #host: Host;
  /** The changes that wait for the commands before them, oldest first. */
  readonly #waiting: Config[] = [];

  /** @internal */
  constructor(host: Host) {
    this.#host = host;
  }

  /** The value as text, or `fallback` if it has none. A `SET` statement shows here once it has been awaited. */
  get(key: string, fallback?: string): string | undefined {
    const name = checkText(key, 'The name of a setting');
    const isSet = ({ values }: Config): boolean =>
      [...values.keys()].some((each) => each.toLowerCase() === name.toLowerCase());
    return this.#waiting.findLast(isSet)?.get(name) ?? this.#host.engine.config.get(name) ?? fallback;
  }

  /** Throws at once if the value is not valid. It holds for the statements that come after it. */
  set(key: string, value: OptionValue): void {
    const { engine } = this.#host;
    const [[name, text]] = optionPairs({ [checkText(key, 'The name of a setting')]: value });
    const change = new Config(engine.options.remote !== undefined);
    change.set(name, text);
    this.#waiting.push(change);
    void engine.enqueue(() => {
      this.#waiting.shift();
      engine.config.set(name, text);
      engine.revision++;
    });
  }
}
