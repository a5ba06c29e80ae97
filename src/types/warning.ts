/** Something that the user should know and that does not stop the query. */
export interface Warning {
  readonly condition: string;
  readonly message: string;
}
