declare const JSQL_VERSION: string;

export const VERSION = `jsql ${JSQL_VERSION}`;

export const HELP = `Usage: jsql [FILE...] [flags]     Spark SQL over JSON. Each FILE becomes a view.

  jsql students.json                                  explore in the shell
  jsql -e "SELECT name, explode(scores) FROM students" students.json
  jsql -e "SELECT count(*) FROM 'logs/*.jsonl.gz'"
  cat users.json | jsql -e "SELECT user.login FROM stdin" --format csv

  -e SQL, -f FILE         run statements, or a script (default: standard input)
  -t, --table NAME=PATH   a view over a file, folder, glob or URL
  --format F              table (on a terminal), jsonl (otherwise), json, csv,
                          tsv, markdown, vertical, show, hive, pretty, raw (-r)
  -o, --output FILE       write the result; the extension picks the format
  --partition-by a,b      -o is a folder; --mode append|overwrite[-partitions]
  --follow                keep reading as files grow, every --interval (1s)
  --option KEY=VALUE      a reader option, for every input whose format has it
  --input-format F        for standard input, and files whose name does not tell
  --header 'NAME: VALUE'  an HTTP header for the URLs that are read
  --param NAME=VALUE      the value of :NAME
  --conf, -d KEY=VALUE    a setting, or the text of \${KEY}
  --db FILE               keep saved tables and views in this SQLite file
  --remote sc://HOST:PORT run on a Spark cluster
  --threads N, --memory-limit SIZE, --max-rows N|all, --database NAME, -i FILE
  --no-header, --no-nulls, --no-escape-formulas, -S (quiet), --debug, --version
`;
