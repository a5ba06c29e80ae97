-- @extension
-- Editing JSON text, and listing its nodes.
CREATE TEMP VIEW docs AS SELECT * FROM VALUES (1, '{"z": 1.50, "user": {"pin": 1, "tags": [{"pin": 2}, 3]}}'), (2, '{"user":null}'), (3, '[]'), (4, NULL) AS t(id, doc);
SELECT id, json_set(doc, '$.user.id', id, '$.seen', NULL) FROM docs;
SELECT id, json_replace(doc, '$..pin', concat('"', id)), json_remove(doc, '$.user.tags[*].pin', '$.z') FROM docs;
SELECT json_set('{}', '$.s', named_struct('a', NULL, 'b', array(1.50)), '$.m', map(1, 'x'), '$.v', parse_json('{"k": true}'), '$.d', DATE'2024-01-02', '$.t', '{"a": 1}') AS j;
SELECT json_set('{"k0": 0}', if(id < 2, concat('$.k', id), NULL), id + 5) AS j FROM range(3);
SELECT json_set('{"a.b": 1, "*": 2}', "$['a.b']", 0, '$["*"]', 0, '$.__proto__', 0) AS j;
SELECT try_json_set(doc, '$.a', 1) AS a, try_json_replace(doc, '$.a', 1) AS b, try_json_remove(doc, '$.a') AS c FROM VALUES ('{"a": 0}'), ('{"a": 0} x'), (''), ('{"a": NaN}') AS t(doc);
SELECT json_set('{"a": 1,}', '$.a', 2);
SELECT try_json_set('{}', 'a', 2);
SELECT json_remove('{}', '$');
SELECT json_set('{}', '$.a', 1, '$.b');
SELECT json_set(named_struct('a', 1), '$.a', 1);
SELECT json_set('[]', '$[2000000000]', 1);
SELECT id, t.* FROM docs, LATERAL json_tree(doc) AS t;
SELECT path, value, get_json_object(doc, path) AS found FROM VALUES ('{"a b": 1, "a.b": "x\\ty", "it\'s": true, "é": {"[": 2}, "": 3}') AS t(doc) LATERAL VIEW json_tree(doc) AS path, key, type, value WHERE value IS NOT NULL;
SELECT json_tree(named_struct('a', array(1)));
SELECT json_tree('[1] [2]');
SELECT string(gunzip(unbase64(x))) AS text FROM VALUES ('H4sIAAAAAAAAAwMAAAAAAAAAAAA='), (NULL) AS t(x);
SELECT gunzip('plain');
