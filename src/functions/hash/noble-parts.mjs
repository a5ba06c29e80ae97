// What noble.ts loads. Naming the parts here lets the bundler leave out the rest of the libraries.
export { cbc, ecb, gcm } from '@noble/ciphers/aes.js';
export { hmac } from '@noble/hashes/hmac.js';
export { md5, sha1 } from '@noble/hashes/legacy.js';
export { sha224, sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
