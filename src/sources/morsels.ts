/** Tells a worker thread which source reads the morsels of a job. */
import type { ReadMorsels } from '../planner/table.js';
import type { StorageHost } from '../storage/object-store.js';
import { readFileMorsels, type FileJob } from './files/morsels.js';
import { readMemoryMorsels, type MemoryJob } from './shared-columns.js';

type Job = FileJob | MemoryJob;

export function morselReader(host: StorageHost): ReadMorsels {
  return (given, run) => {
    const job = given as Job;
    switch (job.kind) {
      case 'files':
        return readFileMorsels(job, run, host);
      case 'memory':
        return readMemoryMorsels(job, run);
    }
  };
}
