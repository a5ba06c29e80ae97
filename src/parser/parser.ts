/** The Chevrotain parser that runs the rules in grammar/. */
import { EmbeddedActionsParser, type IOrAlt, type TokenType } from 'chevrotain';
import { fail, type Span } from '../types/errors.js';
import { END, endOf, parserTokens, TOKEN_TYPES, type Token } from './lexer.js';
import { syntaxError } from './syntax-error.js';

const MAX_SQL_LENGTH = 16 * 1024 * 1024;
/** How many rules may be open at once. A parenthesis or a call opens about six, a subquery about ten. */
const MAX_OPEN_RULES = 1600;

/** The values of `:name` or `?`. The parser reads only those inside `IDENTIFIER(…)`. */
export type ParameterValues = Readonly<Record<string, unknown>> | readonly unknown[];

export type Step<T> = (this: SqlParser) => T;

export interface Gated<T> {
  readonly GATE: Step<boolean>;
  readonly DEF: Step<T>;
}

export interface RuleDefinition<T> {
  readonly name: string;
  body(): Step<T>;
}

/** Every decision has gates that settle it, so one lookahead function serves them all. */
function followGates(this: unknown, alternatives?: IOrAlt<unknown>[]): number | true {
  if (!alternatives) return true;
  let index = 0;
  while (!alternatives[index].GATE?.call(this)) index++;
  return index;
}

type Production = 'consume' | 'subrule' | 'option' | 'or' | 'many';
type Method = Parameters<SqlParser['SUBRULE']>[0];

export class SqlParser extends EmbeddedActionsParser {
  text = '';
  tokens: readonly Token[] = [];
  /** The index of the next token. */
  position = 0;
  /** How many `?` have been read. */
  positionalParameters = 0;
  parameters: ParameterValues = {};
  private openRules = 0;
  private occurrences = new Map<Production, number>();
  private readonly methods = new Map<RuleDefinition<unknown>, Method>();

  /**
   * With `analyze`, Chevrotain records and validates the grammar, for the tests and for grammar.md. That takes longer
   * than most queries do, and parsing needs nothing from it, as the gates make every decision.
   */
  constructor(rules: readonly RuleDefinition<unknown>[], analyze = false) {
    super(TOKEN_TYPES, { maxLookahead: 1 });
    for (const rule of rules) {
      const method = this.RULE(rule.name, () => {
        if (this.RECORDING_PHASE) this.occurrences.clear();
        return rule.body().call(this);
      });
      this.methods.set(rule, method);
    }
    if (analyze) this.performSelfAnalysis();
    // These two members are private to Chevrotain, so package.json pins its exact version.
    else Object.assign(this, { selfAnalysisDone: true, getLaFuncFromCache: () => followGates });
  }

  /** Reads the whole text by one rule. */
  read<T>(rule: RuleDefinition<T>, text: string, parameters: ParameterValues = {}): T {
    if (text.length > MAX_SQL_LENGTH) {
      fail('RESOURCE_LIMIT_EXCEEDED', `The SQL text is longer than ${MAX_SQL_LENGTH} characters.`, {
        hint: 'Put the data in a file, and query that.',
      });
    }
    try {
      this.load(text, parserTokens(text), parameters);
      const result = this.invoke(rule);
      if (this.key() !== END) this.reject([]);
      return result;
    } catch (error) {
      // The caller may have used up much of the stack already.
      if (error instanceof RangeError && error.message.includes('call stack')) this.tooDeep();
      throw error;
    } finally {
      this.load('', [], {});
    }
  }

  private load(text: string, tokens: Token[], parameters: ParameterValues): void {
    this.parameters = parameters;
    this.text = text;
    this.tokens = this.input = tokens;
    this.position = this.openRules = this.positionalParameters = 0;
  }

  /** Whether Chevrotain is walking the rules to learn their shape. There are no tokens then. */
  get recording(): boolean {
    return this.RECORDING_PHASE;
  }

  peek(ahead = 0): Token {
    return this.tokens[this.position + ahead] ?? this.tokens[this.tokens.length - 1];
  }

  key(ahead = 0): string {
    return this.peek(ahead).key;
  }

  /** The text from the token at this index to the last one read. */
  spanFrom(first: number): Span {
    const start = this.tokens[first].startOffset;
    return { text: this.text, start, end: this.position > first ? endOf(this.tokens[this.position - 1]) : start };
  }

  reject(expected: readonly string[]): never {
    return syntaxError(this.text, this.tokens, this.position, expected);
  }

  private tooDeep(): never {
    return fail('RESOURCE_LIMIT_EXCEEDED', 'The SQL text is nested too deeply.', {
      at: this.spanFrom(this.position),
      hint: 'Give the inner parts names, with WITH or a view.',
    });
  }

  /** Chevrotain tells a rule's productions apart by number. Once it has recorded them, the numbers play no part. */
  private occurrence(production: Production): number {
    if (!this.RECORDING_PHASE) return 0;
    const count = this.occurrences.get(production) ?? 0;
    this.occurrences.set(production, count + 1);
    return count;
  }

  /** Consumes the next token, which the caller has checked. The type and label describe it in the grammar. */
  take(type: TokenType, label?: string): Token {
    if (this.RECORDING_PHASE) return this.consume(this.occurrence('consume'), type, { LABEL: label }) as Token;
    return this.consume(0, this.tokens[this.position++].tokenType) as Token;
  }

  invoke<T>(rule: RuleDefinition<T>): T {
    if (++this.openRules > MAX_OPEN_RULES) this.tooDeep();
    const result = this.subrule(this.occurrence('subrule'), this.methods.get(rule) as Method) as T;
    this.openRules--;
    return result;
  }

  maybe<T>(part: Gated<T>): T | undefined {
    return this.option(this.occurrence('option'), part);
  }

  repeat(part: Gated<unknown>): void {
    this.many(this.occurrence('many'), part);
  }

  choose<T>(alternatives: IOrAlt<T>[]): T {
    return this.or(this.occurrence('or'), alternatives);
  }
}
