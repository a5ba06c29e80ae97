import { userInfo } from 'node:os';

let user: { name: string | undefined } | undefined;

export function systemUser(): string | undefined {
  try {
    user ??= { name: userInfo().username };
  } catch {
    // A container may run under an id that has no name.
    user = { name: undefined };
  }
  return user.name;
}
