/** The tree of the places in the records, which grows as keys are met. */
import { change } from './journal';
import {
  BUCKET_COUNT,
  BUCKETS,
  JOURNAL,
  LEAD_BYTES,
  NODE_BYTES,
  NODE_CHAIN,
  NODE_COLUMN,
  NODE_ELEMENT,
  NODE_FIRST,
  NODE_IS_PLAIN,
  NODE_KINDS,
  NODE_LEAD_LENGTH,
  NODE_MASK,
  NODE_NEXT,
  NODE_PARENT,
  NODE_PATTERN,
  NODE_PATTERN_LENGTH,
  NODE_QUIET,
  NODE_REST,
  NODE_ROOM,
  NODES,
  PATTERNS,
  SEEN,
} from './layout';
import { copyText, hashText, sameText } from './text';
import { BACKSLASH, byteAt, COMMA, QUOTE, SPACE } from './tokens';

/** The first node matches no key, and stands where nothing is expected yet. The second is the record. */
const NOTHING = NODES;
export const ROOT = NODES + NODE_BYTES;
/** No comparison of sixteen bytes satisfies this bit of a mask. */
export const LOOK_FURTHER = 1 << 16;

export let nodesEnd: i32 = NODES;
export let outOfNodes: bool = false;
let patternsEnd: i32 = PATTERNS;
let maxKeys: i32 = 0;

export function resetNodes(keys: i32, rootKeys: i32): void {
  nodesEnd = NODES;
  patternsEnd = PATTERNS;
  outOfNodes = false;
  maxKeys = keys;
  memory.fill(BUCKETS, 0, 4 * BUCKET_COUNT);
  newNode(0);
  store<i32>(newNode(0), rootKeys, NODE_ROOM);
}

function newNode(parent: i32): i32 {
  const node = nodesEnd;
  if (node + NODE_BYTES > PATTERNS) return exhausted();
  nodesEnd += NODE_BYTES;
  memory.fill(node, 0, NODE_BYTES);
  store<i32>(node, LOOK_FURTHER, NODE_MASK);
  store<i32>(node, NOTHING, NODE_NEXT);
  store<i32>(node, NOTHING, NODE_FIRST);
  store<i32>(node, parent, NODE_PARENT);
  store<i32>(node, maxKeys, NODE_ROOM);
  return node;
}

function exhausted(): i32 {
  outOfNodes = true;
  return 0;
}

/** These give 0 when there is no room for the node. */
export function elementNode(node: i32): i32 {
  if (load<i32>(node, NODE_ELEMENT) === 0) store<i32>(node, newNode(node), NODE_ELEMENT);
  return load<i32>(node, NODE_ELEMENT);
}

export function restNode(node: i32): i32 {
  if (load<i32>(node, NODE_REST) === 0) store<i32>(node, newNode(node), NODE_REST);
  return load<i32>(node, NODE_REST);
}

/** The key is without quotes and escapes. */
export function keyNode(parent: i32, key: i32, length: i32): i32 {
  const bucket = BUCKETS + (hashText(key, length, parent) & (BUCKET_COUNT - 1)) * 4;
  for (let node = load<i32>(bucket); node !== 0; node = load<i32>(node, NODE_CHAIN)) {
    const isCandidate = load<i32>(node, NODE_PARENT) === parent && load<i32>(node, NODE_PATTERN_LENGTH) === length + 3;
    if (isCandidate && sameText(load<i32>(node, NODE_PATTERN) + 1, key, length)) return node;
  }
  return load<i32>(parent, NODE_ROOM) > 0 ? newKeyNode(parent, key, length, bucket) : restNode(parent);
}

function newKeyNode(parent: i32, key: i32, length: i32, bucket: i32): i32 {
  const pattern = patternsEnd;
  const node = pattern + length + 32 > JOURNAL ? exhausted() : newNode(parent);
  if (node === 0) return 0;
  store<u8>(pattern, QUOTE);
  store<u16>(copyText(key, key + length, pattern + 1), 0x3a22);
  patternsEnd += length + 3;
  store<i32>(node, i32(needsNoEscape(key, length)), NODE_IS_PLAIN);
  store<i32>(node, pattern, NODE_PATTERN);
  store<i32>(node, length + 3, NODE_PATTERN_LENGTH);
  store<i32>(node, load<i32>(bucket), NODE_CHAIN);
  store<i32>(bucket, node);
  return node;
}

function needsNoEscape(key: i32, length: i32): bool {
  for (let at = key; at < key + length; at++)
    if (byteAt(at) < SPACE || byteAt(at) === QUOTE || byteAt(at) === BACKSLASH) return false;
  return true;
}

/** Whether the input has the node's pattern here, which then needs no other check. */
export function hasPattern(at: i32, node: i32): bool {
  return (
    load<bool>(node, NODE_IS_PLAIN) && sameText(at, load<i32>(node, NODE_PATTERN), load<i32>(node, NODE_PATTERN_LENGTH))
  );
}

/** The bits of the node's mask that the input does not satisfy. */
export function leadMisses(at: i32, node: i32): i32 {
  return ~i8x16.bitmask(i8x16.eq(v128.load(at), v128.load(node))) & load<i32>(node, NODE_MASK);
}

/** For a node whose mask has only `LOOK_FURTHER` left to satisfy. */
export function hasLongLead(at: i32, node: i32): bool {
  const same = ctz(~i8x16.bitmask(i8x16.eq(v128.load(at, 16), v128.load(node, 16))));
  // Without a lead, the difference is negative.
  return <u32>same >= <u32>(load<i32>(node, NODE_LEAD_LENGTH) - 16);
}

/** `start` is a comma, or the brace before a first key. It is kept as a comma, so that no brace passes for one. */
export function learnLead(node: i32, start: i32, end: i32): void {
  const length = end - start;
  if (length > LEAD_BYTES || load<i32>(node, NODE_PATTERN) === 0) return;
  v128.store(node, i8x16.replace_lane(v128.load(start), 0, <i8>COMMA));
  v128.store(node, v128.load(start, 16), 16);
  store<i32>(node, (1 << min(length, 17)) - 1, NODE_MASK);
  store<i32>(node, length, NODE_LEAD_LENGTH);
}

/** Notes a kind of value that is new to the node. False if the journal is full. */
export function widen(node: i32, kinds: i32): bool {
  const before = load<i32>(node, NODE_KINDS);
  const parent = load<i32>(node, NODE_PARENT);
  const isNewKey = (before & SEEN) === 0 && load<i32>(node, NODE_PATTERN) !== 0;
  if (isNewKey && !change(parent + NODE_ROOM, load<i32>(parent, NODE_ROOM) - 1)) return false;
  if (load<i32>(node, NODE_COLUMN) === 0 && !change(node + NODE_QUIET, before | kinds)) return false;
  return change(node + NODE_KINDS, before | kinds);
}
