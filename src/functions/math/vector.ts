/** Functions on embeddings, which are arrays of FLOAT. As in Spark, only the aggregates round at every step. */
import { arrayType, FLOAT } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { floatText } from '../../types/number-text.js';
import { unexpectedInput } from '../checks.js';
import { aggregate, scalar, type Call, type FunctionDefinition, type Reducer } from '../definition.js';
import { literal, type Expr } from '../expr.js';

type Floats = readonly number[];
type MaybeFloats = readonly (number | null)[];

const { fround } = Math;
const FLOATS = arrayType(FLOAT);

/** Spark casts nothing here. The first `vectors` arguments are vectors, and the others FLOAT. */
function checkArguments(call: Call, vectors: number): readonly Expr[] {
  call.args.forEach(({ type }, i) => {
    const held = i >= vectors ? type : type.kind === 'array' ? type.element : undefined;
    if (held?.kind !== 'float') unexpectedInput(call, i, i < vectors ? 'ARRAY<FLOAT>' : 'FLOAT');
  });
  return call.args;
}

function isComplete(vector: MaybeFloats): vector is Floats {
  return !vector.includes(null);
}

function checkLengths(name: string, a: MaybeFloats, b: MaybeFloats): void {
  if (a.length === b.length) return;
  fail('VECTOR_DIMENSION_MISMATCH', `\`${name}\` needs vectors of one length, but got ${a.length} and ${b.length}.`);
}

function sumOf(vector: Floats, term: (x: number, i: number) => number): number {
  let total = 0;
  for (let i = 0; i < vector.length; i++) total += term(vector[i], i);
  return total;
}

function dot(a: Floats, b: Floats): number {
  return sumOf(a, (x, i) => x * b[i]);
}

function cosine(a: Floats, b: Floats): number | null {
  const lengths = Math.sqrt(dot(a, a) * dot(b, b));
  return lengths === 0 ? null : fround(dot(a, b) / lengths);
}

function normOf(name: string, degree: number): (vector: Floats) => number {
  if (degree === 1) return (vector) => sumOf(vector, Math.abs);
  if (degree === 2) return (vector) => Math.sqrt(dot(vector, vector));
  if (degree === Infinity) return (vector) => vector.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  const reason = `The degree of \`${name}\` must be 1F, 2F or float('inf'), but it is ${floatText(degree)}.`;
  return fail('INVALID_VECTOR_NORM_DEGREE', reason);
}

type Text = Pick<FunctionDefinition, 'names' | 'summary' | 'example'>;

function ofPair(text: Text, measure: (a: Floats, b: Floats) => number | null): FunctionDefinition {
  return scalar({
    ...text,
    signature: 'vector1, vector2',
    params: ['any', 'any'],
    returns: (call) => ({ type: FLOAT, args: checkArguments(call, 2) }),
    mayGiveNull: true,
    row: (call) => (a: MaybeFloats, b: MaybeFloats) => {
      checkLengths(call.name, a, b);
      return isComplete(a) && isComplete(b) ? measure(a, b) : null;
    },
  });
}

function ofNorm(
  text: Text,
  type: Expr['type'],
  use: (vector: Floats, norm: number) => Floats | number | null,
): FunctionDefinition {
  return scalar({
    ...text,
    signature: 'vector[, degree]',
    params: ['any', 'any'],
    optional: 1,
    returns(call) {
      const [vector, degree = literal(2, FLOAT)] = checkArguments(call, 1);
      return { type, args: [vector, degree] };
    },
    mayGiveNull: true,
    row: (call) => (vector: MaybeFloats, degree: number) => {
      const norm = normOf(call.name, degree);
      return isComplete(vector) ? use(vector, norm(vector)) : null;
    },
  });
}

/** The result so far, and how many vectors it stands for. */
type Running = readonly [vector: Floats, count: number];
type Blend = (x: number, xCount: number, y: number, yCount: number) => number;

function ofGroup(text: Text, addOne: Blend, blend: Blend): FunctionDefinition {
  const [name] = text.names;
  const combine = ([a, aCount]: Running, [b, bCount]: Running, how: Blend): Running => {
    if (aCount === 0 || bCount === 0) return [aCount === 0 ? b : a, aCount + bCount];
    checkLengths(name, a, b);
    return [a.map((x, i) => fround(how(x, aCount, b[i], bCount))), aCount + bCount];
  };
  return aggregate({
    ...text,
    signature: 'vector',
    params: ['any'],
    dependsOnCuts: true,
    returns: (call) => ({ type: FLOATS, args: checkArguments(call, 1) }),
    reducer: (): Reducer<Running> => ({
      start: () => [[], 0],
      add: (state, vector: MaybeFloats) => (isComplete(vector) ? combine(state, [vector, 1], addOne) : state),
      merge: (state, later) => combine(state, later, blend),
      finish: ([vector, count]) => (count === 0 ? null : vector),
      size: ([vector]) => vector.length,
    }),
  });
}

const plus: Blend = (x, _, y) => x + y;
const ROWS = 'VALUES (array(1F, 10F)), (array(2F, 30F)) t(v)';

export const vectorFunctions: readonly FunctionDefinition[] = [
  ofPair(
    {
      names: ['vector_inner_product'],
      summary: 'The sum of the products of the elements at each position. NULL if an element is NULL.',
      example: { sql: 'vector_inner_product(array(2F, 3F), array(10F, -1F))', result: '17.0' },
    },
    (a, b) => fround(dot(a, b)),
  ),
  ofPair(
    {
      names: ['vector_l2_distance'],
      summary: 'The length of the straight line between two points. NULL if an element is NULL.',
      example: { sql: 'vector_l2_distance(array(1F, 1F), array(6F, 13F))', result: '13.0' },
    },
    (a, b) => fround(Math.sqrt(sumOf(a, (x, i) => (x - b[i]) ** 2))),
  ),
  ofPair(
    {
      names: ['vector_cosine_similarity'],
      summary: 'The cosine of the angle between two vectors. NULL if an element is NULL, or a vector has no direction.',
      example: { sql: 'vector_cosine_similarity(array(0F, 2F), array(0F, -5F))', result: '-1.0' },
    },
    cosine,
  ),
  ofNorm(
    {
      names: ['vector_norm'],
      summary:
        "The size of a vector: Euclidean for the default `2F`, the sum of magnitudes for `1F`, the largest for `float('inf')`.",
      example: { sql: 'vector_norm(array(5F, -12F))', result: '13.0' },
    },
    FLOAT,
    (_, norm) => fround(norm),
  ),
  ofNorm(
    {
      names: ['vector_normalize'],
      summary: 'The vector divided by its `vector_norm`. NULL if all its elements are 0.',
      example: { sql: 'vector_normalize(array(1F, -3F), 1F)', result: '[0.25,-0.75]' },
    },
    FLOATS,
    (vector, norm) => (vector.length > 0 && norm === 0 ? null : vector.map((x) => fround(x / norm))),
  ),
  ofGroup(
    {
      names: ['vector_sum'],
      summary: 'An aggregate: the sum at each position. Vectors that hold a NULL are skipped.',
      example: { sql: 'vector_sum(v)', from: ROWS, result: '[3.0,40.0]' },
    },
    plus,
    plus,
  ),
  ofGroup(
    {
      names: ['vector_avg'],
      summary: 'An aggregate: the mean at each position. Vectors that hold a NULL are skipped.',
      example: { sql: 'vector_avg(v)', from: ROWS, result: '[1.5,20.0]' },
    },
    (mean, count, y) => mean + fround(fround(y - mean) * fround(1 / (count + 1))),
    (x, xCount, y, yCount) =>
      fround(x * fround(xCount / (xCount + yCount))) + fround(y * fround(yCount / (xCount + yCount))),
  ),
];
