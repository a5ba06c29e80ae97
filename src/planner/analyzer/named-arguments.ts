import type { Expr } from '../../functions/expr.js';
import type { Call, Expression } from '../../parser/ast.js';
import { fail } from '../../types/errors.js';
import { didYouMean } from '../../types/suggest.js';
import { functionName } from './function-name.js';

export type WrittenArgument = Expression | { readonly resolved: Expr };

/** The arguments of a function that takes none by name. */
export function positionalArguments(node: Call): readonly Expression[] {
  if (node.named?.length) fail('NAMED_PARAMETERS_NOT_SUPPORTED', `\`${functionName(node)}\` takes no named arguments.`);
  return node.args;
}

/** The arguments by position. A parameter that is skipped gets its default. */
export function orderArguments(
  node: Call,
  params: readonly { name: string; default?: Expr }[] | undefined,
): readonly WrittenArgument[] {
  if (!params || !node.named?.length) return positionalArguments(node);
  const name = functionName(node);
  const args: (WrittenArgument | undefined)[] = [...node.args];
  for (const argument of node.named) {
    const index = params.findIndex((param) => param.name.toLowerCase() === argument.name.toLowerCase());
    if (index < 0) {
      const hint = didYouMean(
        argument.name,
        params.map((param) => param.name),
      );
      fail('UNRECOGNIZED_PARAMETER_NAME', `\`${name}\` has no parameter \`${argument.name}\`.`, { hint });
    }
    if (args[index])
      fail('DUPLICATE_ROUTINE_PARAMETER_ASSIGNMENT', `The parameter \`${argument.name}\` is given twice.`);
    args[index] = argument.value;
  }
  return Array.from(args, (arg, index) => {
    const resolved = params[index]?.default;
    return arg ?? (resolved ? { resolved } : missingParameter(name, params[index].name));
  });
}

export function missingParameter(name: string, parameter: string): never {
  return fail('REQUIRED_PARAMETER_NOT_FOUND', `\`${name}\` needs a value for \`${parameter}\`.`);
}
