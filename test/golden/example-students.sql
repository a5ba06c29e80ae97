-- The job in examples/students. test/api/examples.test.mjs holds both of its forms to these answers.
CREATE TEMP VIEW students USING json OPTIONS (path 'examples/students/students.json');
-- @schema
TABLE students;
CREATE TEMP VIEW terms AS SELECT name, explode(scores) AS term FROM students;
-- @show
SELECT name, term.algebra, term.history, term.music FROM terms;
-- @show
SELECT name, explode(array(term.algebra, term.history, term.music)) AS mark FROM terms;
