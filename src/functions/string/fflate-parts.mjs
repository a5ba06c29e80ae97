// What gunzip.ts loads. Naming the part here lets the bundler leave out the rest of the library.
export { Gunzip } from 'fflate/browser';
