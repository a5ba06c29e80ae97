SELECT line, from_csv(line, 'a STRING, b STRING, c STRING') cells FROM VALUES
  (''), ('x'), ('x,y,z,more'), (',"", '), ('"x,y","say \\"hi\\"","back\\\\slash"'), ('"x"y,"z" ,w'), ('"open,end'), (NULL) t(line);
SELECT from_csv(' x ;; "y;;z" ;;-', 'a STRING, b STRING, c STRING',
  map('sep', ';;', 'ignoreLeadingWhiteSpace', 'true', 'ignoreTrailingWhiteSpace', 'true', 'nullValue', '-'));
SELECT from_csv('"5"" nail"\tx', 'a STRING, b STRING', map('escape', '"', 'delimiter', '\\t'));
SELECT from_csv('+7, 7,300,TRUE,yes,-Inf,inf,"1,234.56",9007199254740993',
  'a INT, b INT, c TINYINT, d BOOLEAN, e BOOLEAN, f DOUBLE, g FLOAT, h DECIMAL(6, 1), i BIGINT');
SELECT from_csv('2024-2-9,2024-02-09T10:00:00Z,2024-02-09 10:00:00,2-3', 'a DATE, b TIMESTAMP, c TIMESTAMP_NTZ, d INTERVAL YEAR TO MONTH');
SELECT from_csv('09.02.2024,2024-02-09', 'a DATE, b DATE', map('dateFormat', 'dd.MM.yyyy'));
SELECT to_json(from_csv('12,1.5,true,word', 'a VARIANT, b VARIANT, c VARIANT, d VARIANT')) v;
SELECT from_csv(line, 'a INT, bad STRING, b INT', map('columnNameOfCorruptRecord', 'bad')) FROM VALUES ('1,2'), ('1'), ('x,2'), ('1,2,3') t(line);
SELECT from_csv('1,x', 'a INT, b INT', map('mode', 'FAILFAST'));
SELECT from_csv('1', 'a INT', map('mode', 'DROPMALFORMED'));
SELECT from_csv('1', 'a ARRAY<INT>');
SELECT from_csv('1', 'MAP<STRING, INT>');
SELECT from_csv('1', 'a INT', map('quote', '<<'));

SELECT schema_of_csv('7,7000000000,70000000000000000000,7.5,false,2024-02-09,2024-02-09 10:00:00,,seven') s;
SELECT schema_of_csv('09.02.2024|2024', map('sep', '|', 'dateFormat', 'dd.MM.yyyy'));
SELECT schema_of_csv(CAST(NULL AS STRING));

CREATE TEMP VIEW notes AS SELECT struct('#1', 'a,b', 'say "hi"', '', NULL, ' pad ', 'c:\\dir') note;
SELECT to_csv(note), to_csv(note, map('quoteAll', 'true')), to_csv(note, map('escape', '"', 'nullValue', 'NA', 'sep', ';')) FROM notes;
SELECT to_csv(struct(2.50, 3e9, DATE '2024-02-09', TIMESTAMP '2024-02-09 10:00:00.123456', INTERVAL 3 HOUR)) csv;
SELECT to_csv(struct(array(1, NULL, 2), map('k', DATE '2024-02-09'), struct('x', 1)), map('dateFormat', 'd/M')) csv;
SELECT to_csv(array(1));

-- A byte order mark, and numbers with an exponent or commas
SELECT from_csv('\ufeff"a",1', 'a STRING, b INT') AS r, schema_of_csv('\ufeff1') AS s;
SELECT schema_of_csv('1e3,1.5e1,1.5E+2,1e0,1e-1,"1,000","1,000.5"') AS s, from_csv('1e3,"1,000.5"', 'a VARIANT, b VARIANT') AS r;

-- What stands for NULL or the empty string is trimmed and quoted, unless it has quotes
SELECT to_csv(s, map('nullValue', ' n,a ', 'emptyValue', ' x,y ')) AS a, to_csv(s, map('nullValue', '"n"', 'emptyValue', '"x"')) AS b, to_csv(s, map('emptyValue', 'x"y')) AS c FROM (SELECT struct(NULL, '', ' ', 'a') AS s);
SELECT to_csv(s, map('emptyValue', 'x', 'quoteAll', 'true')) AS a, to_csv(s, map('emptyValue', '', 'quoteAll', 'true')) AS b, to_csv(s, map('quote', "'", 'quoteAll', 'true')) AS c, to_csv(s, map('sep', '"', 'quote', "'")) AS d FROM (SELECT struct(NULL, '', 'a') AS s);
