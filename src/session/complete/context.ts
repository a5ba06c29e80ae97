/** What is being typed at the cursor, as far as tokens can tell. The statement need not parse. */
import { tokenize, type SqlToken } from '../../parser/tokens.js';

interface Token extends SqlToken {
  /** In lower case; empty for a field that is spelled like a keyword. */
  readonly key: string;
  /** How many brackets are open around it. */
  readonly depth: number;
}

export interface Context {
  readonly wants: 'statement' | 'keyword' | 'relation' | 'value' | 'path' | 'nothing';
  /** Where the unfinished word starts. For a path, that is after its quote. */
  readonly start: number;
  /** What stands before the last dot, as in `payload.items[0]`. */
  readonly base?: string;
  /** Queries to take names from, nearest first: what goes before and after `SELECT …`. */
  readonly scopes: readonly Scope[];
}

export interface Scope {
  readonly withClause: string;
  readonly fromClause: string;
}

const words = (text: string): Set<string> => new Set(text.split(' '));

const BEFORE_RELATION = words('from join table view into overwrite summarize describe desc');
const BEFORE_VALUE = words(
  'select distinct all where and or not on by having qualify when then else case between like rlike ilike in div view outer set extend drop aggregate',
);
const AFTER_FROM = words('select where group having qualify window order sort limit union except intersect |> ;');
const WITHIN_FROM = words('on using lateral join pivot unpivot , left right full inner cross');
/** Each FROM costs a pass over the statement, and perhaps an analysis. */
const MOST_SCOPES = 16;

function statementAround(text: string, cursor: number): Token[] {
  const tokens: Token[] = [];
  let depth = 0;
  for (const token of tokenize(text)) {
    const written = text.slice(token.start, token.end).toLowerCase();
    if (written === ';' && token.start >= cursor) break;
    if (written === ';') depth = tokens.length = 0;
    else if (token.kind !== 'comment' || (token.start < cursor && cursor <= token.end)) {
      if (written === ')' || written === ']') depth--;
      const isField = tokens.at(-1)?.key === '.' && token.kind !== 'symbol' && tokens.at(-1)?.end === token.start;
      tokens.push({ ...token, key: isField ? '' : written, depth });
      if (written === '(' || written === '[') depth++;
    }
  }
  return tokens;
}

function isName({ kind }: Token): boolean {
  return kind === 'name' || kind === 'keyword' || kind === 'quotedName';
}

/** The index at which the dotted name starts that ends with the token at `last`. */
function chainStart(tokens: readonly Token[], last: number): number {
  let index = last;
  for (;;) {
    const { key, depth } = tokens[index];
    if (key === ']' || key === ')') {
      const opener = tokens.findLastIndex((token, i) => i < index && token.depth <= depth);
      if (opener < 1 || tokens[opener - 1].end < tokens[opener].start) return Math.max(opener, 0);
      index = opener - 1;
    } else if (index >= 2 && tokens[index - 1].key === '.') index -= 2;
    else return index;
  }
}

/** The clause of each FROM. One that holds the cursor ends before the part that is being typed. */
function scopesOf(text: string, tokens: readonly Token[], cursor: number): Scope[] {
  const body = tokens[0]?.key === 'with' ? tokens.find(({ key, depth }) => key === 'select' && depth === 0) : undefined;
  const nearest = tokens
    .filter(({ key }) => key === 'from')
    .sort((a, b) => Math.abs(a.start - cursor) - Math.abs(b.start - cursor));
  const found = nearest.slice(0, MOST_SCOPES).flatMap((from) => {
    const after = tokens.slice(tokens.indexOf(from) + 1);
    const ending = after.find(({ key, depth }) => depth < from.depth || (depth === from.depth && AFTER_FROM.has(key)));
    const end = ending?.start ?? tokens[tokens.length - 1].end;
    const cuts = after.filter(({ key, depth, start }) => depth === from.depth && start < end && WITHIN_FROM.has(key));
    const holdsCursor = from.end <= cursor && (cursor <= end || !ending);
    const cut = holdsCursor ? cuts.findLast(({ start }) => start < cursor)?.start : end;
    if (cut === undefined) return [];
    const withClause = body && body.start < from.start ? text.slice(tokens[0].start, body.start) : '';
    const [low, high] = [Math.min(from.start, cursor), Math.max(from.start, cursor)];
    const between = tokens.filter(({ start }) => start >= low && start < high);
    // A FROM inside brackets that do not hold the cursor belongs to another query.
    const isForeign = between.some(({ depth }) => depth < from.depth);
    const distance = (isForeign ? text.length : 0) + high - low;
    return [{ withClause, fromClause: text.slice(from.end, cut), distance }];
  });
  return found.sort((a, b) => a.distance - b.distance);
}

function wantsAfter(tokens: readonly Token[], index: number): Context['wants'] {
  if (index < 0) return 'statement';
  const { key, kind } = tokens[index];
  const before = tokens[index - 1]?.key;
  const isOther = (key === 'view' && before === 'lateral') || (key === 'desc' && index > 0);
  if (BEFORE_RELATION.has(key) && !isOther) return 'relation';
  const isStar = key === '*' || key === '**';
  if (kind !== 'symbol') return BEFORE_VALUE.has(key) ? 'value' : 'keyword';
  return key === ')' || key === ']' || (isStar && ['select', ',', '.'].includes(before)) ? 'keyword' : 'value';
}

export function contextAt(text: string, cursor: number): Context {
  // A quote that is still open would swallow the rest of the statement.
  const open = statementAround(text.slice(0, cursor), cursor).at(-1);
  const written = open ? text.slice(open.start, cursor) : '';
  const isUnclosed = /^(['"`])(?:(?!\1)[^])*$/.test(written);
  const closer = isUnclosed && text[cursor] !== written[0] ? written[0] : '';
  const mended = text.slice(0, cursor) + closer + text.slice(cursor);
  const tokens = statementAround(mended, cursor);

  let last = tokens.findLastIndex(({ start }) => start < cursor);
  const word = last >= 0 && tokens[last].end >= cursor && tokens[last].kind !== 'symbol' ? tokens[last--] : undefined;
  const start = word?.start ?? cursor;
  const hasBase = last >= 1 && tokens[last].key === '.' && tokens[last].end === start;
  const first = hasBase ? chainStart(tokens, last - 1) : last + 1;
  const base = hasBase ? mended.slice(tokens[first].start, tokens[last].start) : undefined;
  const wants = wantsAfter(tokens, first - 1);
  const isPath = word?.kind === 'string' || (wants === 'relation' && base?.toLowerCase() === 'json');
  if (isPath && isUnclosed) return { wants: 'path', start: start + 1, scopes: [] };
  if (word && !isName(word)) return { wants: 'nothing', start, scopes: [] };
  return {
    wants: hasBase && wants !== 'relation' ? 'value' : wants,
    start,
    base,
    scopes: scopesOf(mended, tokens, cursor),
  };
}
