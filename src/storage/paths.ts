/** Paths with `/` between their names. The empty path is the current folder. */

function withoutEndingSlash(path: string): string {
  return path.replace(/(?<=[^/])\/+$/, '');
}

export function childPath(folder: string, name: string): string {
  if (folder === '' || folder === '.') return name;
  return folder.endsWith('/') ? folder + name : `${folder}/${name}`;
}

export function baseName(path: string): string {
  const whole = withoutEndingSlash(path);
  return whole.slice(whole.lastIndexOf('/') + 1);
}

export function parentPath(path: string): string {
  const whole = withoutEndingSlash(path);
  return withoutEndingSlash(whole.slice(0, whole.lastIndexOf('/') + 1));
}

/** The path as messages and plans show it. The user name, the password and the query of a URL may be secret. */
export function shownPath(path: string): string {
  if (!/^https?:\/\//i.test(path)) return path.replace(/^(\w+:\/\/)[^/:]*:[^]*@/, '$1');
  const url = URL.canParse(path) ? new URL(path) : undefined;
  return url ? url.origin + url.pathname : 'an HTTP address';
}
