import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { newFolder } from './sessions.mjs';

/** Replaces the AWS_… variables for one test, and hides the user's own profiles. Returns the folder of the profiles. */
export function awsVariables(variables) {
  const folder = newFolder();
  for (const name of Object.keys(process.env)) if (name.startsWith('AWS_')) vi.stubEnv(name, undefined);
  const files = { CONFIG_FILE: join(folder, 'config'), SHARED_CREDENTIALS_FILE: join(folder, 'credentials') };
  for (const [name, value] of Object.entries({ ...files, ...variables })) vi.stubEnv(`AWS_${name}`, value);
  onTestFinished(() => void vi.unstubAllEnvs());
  return folder;
}
