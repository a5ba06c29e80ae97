/** Takes the pages of the manual apart. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const FENCE = /^```(\w*)\n([^]*?)^```$/gm;
/** Up to the end of a here-document, or of the first line that leaves no quote open and ends in no backslash. */
const COMMAND = /^.*<<'EOF'\n[^]*?\nEOF\n|^(?:[^\n"'\\]|\\[^]|"[^"]*"|'[^']*')*\n/;

function read(page: string): string {
  return readFileSync(join(ROOT, page), 'utf8').replaceAll('\r\n', '\n');
}

export interface Sample {
  readonly language: string;
  readonly code: string;
  /** Its section fills a PostgreSQL server, in a `pgsql` block. */
  readonly needsServer: boolean;
}

export function samplesOf(page: string): Sample[] {
  return read(page)
    .split(/^(?=## )/m)
    .flatMap((section) => {
      const needsServer = section.includes('```pgsql');
      return Array.from(section.matchAll(FENCE), ([, language, code]) => ({ language, code, needsServer }));
    });
}

function proseOf(page: string): string {
  return read(page).replace(FENCE, '');
}

/** The targets of links that stay inside the project. */
export function linksOf(page: string): string[] {
  const prose = proseOf(page).replace(/(`+)(?!`).*?(?<!`)\1(?!`)/g, '');
  const targets = Array.from(
    prose.matchAll(/\]\(([^)\s]+)\)|^\[.+\]: (\S+)$/gm),
    ([, inline, named]) => inline ?? named,
  );
  return targets.filter((target) => !/^[a-z]+:/.test(target));
}

/** As GitHub makes them of headings. */
export function anchorsOf(page: string): string[] {
  return Array.from(proseOf(page).matchAll(/^#+ (.*)$/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

/** The commands of a `console` block, each with what it prints. */
export function exchangesOf(code: string): { command: string; output: string }[] {
  return code
    .split(/^\$ /m)
    .slice(1)
    .map((text) => {
      const [command] = COMMAND.exec(text) as RegExpExecArray;
      return { command, output: text.slice(command.length) };
    });
}
