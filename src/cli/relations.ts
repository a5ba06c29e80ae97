import { relationNames as listRelations } from '../session/complete/relations.js';
import type { Shell } from './shell.js';

/** Without the second spellings of files. */
export function relationNames({ engine, views }: Shell, database?: string): Promise<string[]> {
  return listRelations(engine, database, views.aliases);
}
