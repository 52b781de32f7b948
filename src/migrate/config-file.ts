import type { ArrayExpression, Node, ObjectExpression, ObjectProperty, Program } from '@babel/types';
import { parseJson, parseFile } from '../syntax/parse.js';
import { descendantsOf, dottedName, nameOf, stringIn, Unsafe } from '../syntax/syntax.js';
import { applyEdits, type Edit, insertion } from '../syntax/edits.js';

/** Functions that hand on the config in their last argument, with its lists whole. */
const WRAPPER =
  /(?:^|\.)(?:defineConfig|defineProject|defineWorkspace|defineVitestConfig|mergeConfig|createJestConfig|getViteConfig)$/;
/** The presets of ts-jest, which set no list of ours. */
const HARMLESS_SPREAD = /^create\w*Preset$/;

const NOT_LITERAL = 'its config is computed';

function exportedBy({ body }: Program): Node {
  const exported = body.flatMap((statement): Node[] => {
    if (statement.type === 'ExportDefaultDeclaration') return [statement.declaration];
    if (statement.type === 'TSExportAssignment') return [statement.expression];
    const expression = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
    return expression?.type === 'AssignmentExpression' && dottedName(expression.left) === 'module.exports'
      ? [expression.right]
      : [];
  });
  if (exported.length !== 1) throw new Unsafe(NOT_LITERAL);
  return exported[0]!;
}

/** A config in JSON, JavaScript or TypeScript. It only ever gains text. */
export class ConfigFile {
  readonly edits: Edit[] = [];
  private readonly nodes: Node[];
  private readonly top: Node;
  private readonly isJson: boolean;

  constructor(
    path: string,
    private readonly text: string,
    /** Whether the runner will say if the edit has had its effect. A spread that might undo it is then no reason to refuse. */
    private readonly willBeConfirmed = false,
  ) {
    this.isJson = !/\.[cm]?[jt]s$/.test(path);
    const tree = this.isJson ? parseJson(text) : parseFile(path, text).program;
    this.nodes = descendantsOf(tree);
    this.top = tree.type === 'Program' ? exportedBy(tree) : tree;
  }

  /** What the file exports. */
  root(): Node {
    return this.literalOf(this.top);
  }

  result(): string {
    return applyEdits(this.text, this.edits);
  }

  asObject(node: Node): ObjectExpression {
    const literal = this.literalOf(node);
    if (literal.type !== 'ObjectExpression') throw new Unsafe(NOT_LITERAL);
    return literal;
  }

  /** The value under a key; nothing if the object surely lacks it. */
  valueIn(object: ObjectExpression, key: string): Node | undefined {
    if (
      this.nodes.some(
        (node) => node.type === 'AssignmentExpression' && dottedName(node.left).endsWith(`.${key}`),
      )
    )
      throw new Unsafe(`it assigns ${key} by code`);
    for (const property of object.properties.toReversed()) {
      if (property.type === 'SpreadElement' || property.computed) {
        if (!this.willBeConfirmed && !this.isHarmless(property))
          throw new Unsafe(`a spread or a computed key may set ${key}`);
      } else if (nameOf(property.key) === key)
        return this.literalOf((property as ObjectProperty).value ?? property);
    }
    return undefined;
  }

  /** As `valueIn`, for what is only looked at. */
  peek(object: ObjectExpression, key: string): Node | undefined {
    const property = object.properties.findLast(
      (each) => each.type === 'ObjectProperty' && nameOf(each.key) === key,
    );
    return property && this.literalOf((property as ObjectProperty).value);
  }

  /** Makes `item` the first in the list at this path of keys, unless it is there. */
  addToList(object: ObjectExpression, [key, ...deeper]: string[], item: string): void {
    const value = this.valueIn(object, key!);
    if (!value) return this.prepend(object, this.propertyText([key!, ...deeper], item));
    if (deeper.length > 0) return this.addToList(this.asObject(value), deeper, item);
    const present = value.type === 'ArrayExpression' ? value.elements : [value];
    if (present.some((element) => stringIn(element) === item)) return;
    if (value.type === 'ArrayExpression') this.prepend(value, this.quote(item));
    else if (stringIn(value) === undefined) throw new Unsafe(`its ${key} is computed`);
    else this.edits.push(insertion(value.start!, `[${this.quote(item)}, `), insertion(value.end!, ']'));
  }

  private isHarmless(property: Node): boolean {
    const spread = property.type === 'SpreadElement' ? this.literalOf(property.argument) : undefined;
    return spread?.type === 'CallExpression' && HARMLESS_SPREAD.test(dottedName(spread.callee));
  }

  /** Looks through casts, wrappers, constants and functions, as far as that is certain. */
  private literalOf(node: Node): Node {
    const inner = this.innerOf(node);
    return inner ? this.literalOf(inner) : node;
  }

  private innerOf(node: Node): Node | null | undefined {
    switch (node.type) {
      case 'TSAsExpression':
      case 'TSSatisfiesExpression':
      case 'TSTypeAssertion':
        return node.expression;
      case 'CallExpression':
        return WRAPPER.test(dottedName(node.callee)) ? node.arguments.at(-1) : undefined;
      case 'ArrowFunctionExpression':
      case 'FunctionExpression':
      case 'FunctionDeclaration':
        return node.body;
      case 'BlockStatement': {
        const [only, ...others] = descendantsOf(node).filter((each) => each.type === 'ReturnStatement');
        return only && others.length === 0 && node.body.at(-1) === only ? only.argument : undefined;
      }
      case 'Identifier':
        return this.constantNamed(node.name);
      default:
        return undefined;
    }
  }

  /**
   * The constant's value, if the constant is declared once and used once. Then no other code can change it, or be
   * changed by our edit.
   */
  private constantNamed(name: string): Node | null | undefined {
    const keys = new Set(this.nodes.map((node) => (node.type === 'ObjectProperty' ? node.key : undefined)));
    const mentions = this.nodes.filter(
      (node) => node.type === 'Identifier' && node.name === name && !keys.has(node),
    );
    const declaration = this.nodes.find(
      (node) => node.type === 'VariableDeclarator' && mentions.includes(node.id),
    );
    const value =
      declaration?.type === 'VariableDeclarator' && mentions.length === 2 ? declaration.init : undefined;
    return value && mentions.some(({ start }) => start! >= value.start! && start! < value.end!)
      ? undefined
      : value;
  }

  private quote(text: string): string {
    const sample = this.nodes.find((node) => node.type === 'StringLiteral');
    const mark = this.isJson ? '"' : sample ? this.text[sample.start!]! : "'";
    return mark + text + mark;
  }

  private propertyText([key, ...deeper]: string[], item: string): string {
    const value = deeper.length > 0 ? `{ ${this.propertyText(deeper, item)} }` : `[${this.quote(item)}]`;
    return `${this.isJson ? this.quote(key!) : key}: ${value}`;
  }

  /** Adds a first item, on a line of its own if the other items have theirs. */
  private prepend(container: ObjectExpression | ArrayExpression, text: string): void {
    const isObject = container.type === 'ObjectExpression';
    const [first] = isObject ? container.properties : container.elements;
    const inside = container.start! + 1;
    const rest = this.text.slice(inside, container.end!);
    const [, restOfLine, lineBreak, indent] =
      /^([ \t]*(?:\/\/.*)?)(\r\n|\n|\r)[\r\n]*([ \t]*)/.exec(rest) ?? [];
    if (lineBreak) {
      const item = first ? `${indent}${text},` : `${indent || '  '}${text}`;
      this.edits.push(insertion(inside + restOfLine!.length, lineBreak + item));
    } else if (first) this.edits.push(insertion(inside, /^\s/.test(rest) ? ` ${text},` : `${text}, `));
    else this.edits.push(insertion(inside, isObject ? ` ${text} ` : text));
  }
}
