import type { CallExpression, Declaration, Identifier, Node, Program } from 'typescript';
import type { Classic } from './compiler.js';

/**
 * Whether a mock's type is made only of the project's modules and the language's own types. Packages and the DOM,
 * which take most of the compiler's time, then cannot change it. When unsure, this says no.
 */
export function isSelfContained(ts: Classic, program: Program, call: CallExpression): boolean {
  const checker = program.getTypeChecker();
  const isBuiltIn = (node: Node): boolean => program.isSourceFileDefaultLibrary(node.getSourceFile());
  const reached = new Set<Node>(sourcesOfType());

  function sourcesOfType(): readonly Node[] {
    if (call.typeArguments) return call.typeArguments;
    const [first] = call.arguments;
    if (first && (call.arguments.length > 1 || checker.getTypeAtLocation(first).getProperty('prototype')))
      return [first];
    return ts.isVariableDeclaration(call.parent) && call.parent.type ? [call.parent.type] : [];
  }

  /** A package may add members to a global interface. */
  function isGlobal(declaration: Declaration): boolean {
    return (
      !ts.isExternalModule(declaration.getSourceFile()) ||
      !!ts.findAncestor(declaration, ts.isModuleDeclaration)
    );
  }

  function addDeclarationsOf(name: Identifier): boolean {
    const symbol = checker.getSymbolAtLocation(name);
    const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    if (!target?.declarations?.length) return name.text === 'undefined' || name.text === 'const';
    const own = target.declarations.filter((declaration) => !isBuiltIn(declaration));
    own.forEach((declaration) => reached.add(declaration));
    return !own.some((declaration) => isGlobal(declaration) || isInferred(declaration));
  }

  /** Whether the node's type is inferred from the code around it, which we do not look at. */
  function isInferred(node: Node): boolean {
    return (
      ts.isBindingElement(node) ||
      ((ts.isParameter(node) || ts.isVariableDeclaration(node)) && !node.type && !node.initializer)
    );
  }

  function hasGap(node: Node): boolean {
    if (ts.isIdentifier(node)) return !addDeclarationsOf(node);
    if (
      ts.isImportTypeNode(node) ||
      ts.isExportDeclaration(node) ||
      node.kind === ts.SyntaxKind.ImportKeyword
    )
      return true;
    const { type, body, initializer } = node as { type?: Node; body?: Node; initializer?: Node };
    const isTyped = type !== undefined || ts.isConstructorDeclaration(node);
    const isNeeded = (child: Node): boolean =>
      !ts.isDecorator(child) && !(isTyped && (child === body || child === initializer));
    return ts.forEachChild(node, (child) => isNeeded(child) && hasGap(child)) === true;
  }

  if (reached.size === 0) return false;
  for (const node of reached) if (hasGap(node)) return false;
  const members = checker.getTypeAtLocation(call).getProperties();
  return !members.some(({ declarations }) => declarations?.some(isBuiltIn));
}
