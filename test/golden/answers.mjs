// Runs a golden script in a jsql session. It uses nothing of Node, so that a browser can load it too.

/** Each statement's answer: `{ columns, text }` or `{ error }`, as scripts/spark/answers.py gives them for Spark. */
export async function runScript(session, script) {
  const answers = [];
  for (const { sql, form } of script.statements) {
    try {
      answers.push(await answerOf(session.sql(sql), form));
    } catch (error) {
      if (typeof error?.condition !== 'string' || error.condition === 'INTERNAL_ERROR') {
        throw new Error(`${script.name}.sql crashed on: ${sql}`, { cause: error });
      }
      answers.push({ error: error.condition, message: error.message });
    }
  }
  return answers;
}

async function answerOf(frame, form) {
  if (form === 'show') return { columns: [], text: await frame.showString() };
  if (form === 'schema') return { columns: [], text: await frame.schemaString() };
  return { text: await frame.render('hive'), columns: await frame.dtypes() };
}
