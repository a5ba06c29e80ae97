/** CodeMirror, with the session's completions and errors. */
import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { SQLDialect, StandardSQL } from '@codemirror/lang-sql';
import { bracketMatching, syntaxHighlighting } from '@codemirror/language';
import { linter, type Diagnostic } from '@codemirror/lint';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import { JsqlError, type Session } from 'jsql';

const SPARK = SQLDialect.define({
  ...StandardSQL.spec,
  backslashEscapes: true,
  doubleQuotedStrings: true,
  identifierQuotes: '`',
  keywords:
    `all and anti as asc between by case cast create cross cube desc describe distinct drop else end except exists
    explain from full group having in inner insert intersect interval into is join lateral left like limit not offset on or
    order outer over partition pivot qualify recursive replace right rlike rollup select semi set show summarize table temp
    then union unpivot using values view when where window with`.replace(/\s+/g, ' '),
  types: 'bigint binary boolean date decimal double float int string timestamp variant',
});

async function complete(session: Session, context: CompletionContext): Promise<CompletionResult | null> {
  if (!context.explicit && !context.matchBefore(/[\p{L}\p{N}_.`]/u)) return null;
  const found = await session.complete(context.state.doc.toString(), context.pos);
  const options = found.map(({ text, kind, type }) => ({ label: text, detail: type?.replace(/<.*/s, '') ?? kind }));
  // The session has filtered and ordered them.
  return found.length === 0 ? null : { from: found[0].start, options, filter: false };
}

async function check(session: Session, sql: string): Promise<Diagnostic[]> {
  try {
    if (sql.trim() !== '') await session.check(sql);
    return [];
  } catch (error) {
    if (!(error instanceof JsqlError)) throw error;
    const { start, end } = error.at?.text.length === sql.length ? error.at : { start: 0, end: sql.length };
    // An error at the end of the text underlines the last character.
    const from = Math.min(start, sql.trimEnd().length - 1);
    const message = [error.reason, error.hint].filter(Boolean).join(' ');
    return [{ from, to: Math.min(Math.max(end, from + 1), sql.length), severity: 'error', message }];
  }
}

export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, session: Session) {
    this.view = new EditorView({
      parent,
      extensions: [
        SPARK.language,
        syntaxHighlighting(classHighlighter),
        lineNumbers(),
        history(),
        bracketMatching(),
        autocompletion({ override: [(context) => complete(session, context)], icons: false }),
        linter((view) => check(session, view.state.doc.toString()), { delay: 400 }),
        keymap.of([
          // With no completion to accept, Tab leaves the editor.
          { key: 'Tab', run: acceptCompletion },
          ...historyKeymap,
          // The page runs the query on this key.
          ...defaultKeymap.filter(({ key }) => key !== 'Mod-Enter'),
        ]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': 'SQL' }),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  set text(insert: string) {
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert },
      selection: { anchor: insert.length },
    });
  }

  /** Puts the text at the cursor, apart from a word before it. */
  insert(text: string): void {
    const { state } = this.view;
    const isAfterWord = /[\p{L}\p{N}_`]$/u.test(state.sliceDoc(0, state.selection.main.from));
    this.view.dispatch(state.replaceSelection(isAfterWord ? ` ${text}` : text), { scrollIntoView: true });
    this.view.focus();
  }
}
