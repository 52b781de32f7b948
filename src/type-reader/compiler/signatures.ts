import type {
  CallExpression,
  Node,
  ParameterDeclaration,
  Signature,
  SignatureDeclaration,
  Type,
} from 'typescript';
import { type Deep, type DeepParameter, type DeepSignature, objectIdOf, type Shape } from '../store/graph.js';
import { digestOf } from '../store/inputs.js';
import { shapesOf } from './shapes.js';
import type { Types } from './types.js';

const MOST_KEYS = 300;

/** Gives the default of a result. `written` is the type as its declaration has it. */
type ReadResult = (type: Type, written: Type | undefined, declaration: Node | undefined) => Deep;

interface Overload {
  arity: DeepSignature['arity'];
  type: Type;
  result: Deep;
  parameters(): DeepParameter[];
}

function isThisParameter({ name }: ParameterDeclaration): boolean {
  return Reflect.get(name, 'text') === 'this';
}

/** Reads the overloads of one function. */
export class SignatureReader {
  constructor(
    private readonly types: Types,
    private readonly place: CallExpression,
    private readonly readResult: ReadResult,
  ) {}

  read(signatures: readonly Signature[]): DeepSignature[] {
    // An overload with a `this` parameter is for special receivers, as Mongoose has them for populated documents.
    const isSpecial = (signature: Signature): number =>
      Number(this.declaredParametersOf(signature).some(isThisParameter));
    const overloads = signatures
      .toSorted((a, b) => isSpecial(a) - isSpecial(b))
      .flatMap((signature) => this.overloadsOf(signature));
    if (new Set(overloads.map(({ result }) => JSON.stringify(result))).size < 2)
      return overloads.map(({ arity, result }) => ({ arity, result }));
    return overloads.map((overload) => ({
      arity: overload.arity,
      result: overload.result,
      parameters: overload.parameters(),
      resultId:
        objectIdOf(overload.result) === undefined
          ? JSON.stringify(overload.result)
          : this.idOf(overload.type),
    }));
  }

  /** Each overload has type parameters of its own, so types that are written alike are still different ones. */
  private idOf(type: Type): string {
    const NO_TRUNCATION = 1;
    return digestOf(this.types.program.checker.typeToString(type, undefined, NO_TRUNCATION));
  }

  private declaredParametersOf(signature: Signature): ParameterDeclaration[] {
    return [
      ...((this.types.program.declarationOf(signature) as SignatureDeclaration | undefined)?.parameters ??
        []),
    ];
  }

  private overloadsOf(signature: Signature): Overload[] {
    const { types, place } = this;
    const declaration = types.program.declarationOf(signature) as SignatureDeclaration | undefined;
    const declared = this.declaredParametersOf(signature).filter((each) => !isThisParameter(each));
    const required = declared.filter(
      (each) => !each.questionToken && !each.initializer && !each.dotDotDotToken,
    ).length;
    const isOpen = !declaration || declared.some((each) => each.dotDotDotToken);
    const type = types.resultOf(signature);
    const parameterTypes = (): Type[] =>
      signature.getParameters().map((each) => types.typeOfMember(each, place));
    const general: Overload = {
      arity: isOpen ? [required] : [required, declared.length],
      type,
      result: types.is(type, 'Never')
        ? 'never'
        : this.readResult(
            this.withDefaults(signature) ?? type,
            types.writtenResultOf(signature),
            declaration,
          ),
      parameters: () => parameterTypes().map((each, index) => this.parameterOf(each, declared[index])),
    };
    return [...this.casesOf(general, parameterTypes), general];
  }

  /** Gives nothing where that loses all that is known, as for `<T = any>() => T`. */
  private withDefaults(signature: Signature): Type | undefined {
    const { types } = this;
    const type = types.program.defaultResultOf(signature, this.place);
    return type && !types.is(types.promisedBy(type) ?? type, 'Any', 'Unknown', 'Never') ? type : undefined;
  }

  private parameterOf(type: Type, declaration: ParameterDeclaration | undefined): DeepParameter {
    const shapes = shapesOf(this.types, type, this.place);
    const items = shapes.flatMap((shape): Shape[] =>
      typeof shape === 'object' && 'items' in shape ? shape.items : ['any'],
    );
    return {
      shapes: declaration?.dotDotDotToken
        ? items
        : declaration?.initializer
          ? [...shapes, 'undefined']
          : shapes,
      id: this.idOf(this.types.program.checker.getNonNullableType(type)),
    };
  }

  /** `get<K extends keyof Config>(key: K): Config[K]` is as good as one overload for each key. */
  private casesOf(general: Overload, parameterTypes: () => Type[]): Overload[] {
    const { types, place } = this;
    const promised = types.promisedBy(general.type);
    const [table, key] = types.is(promised ?? general.type, 'IndexedAccess')
      ? types.program.operandsOf(promised ?? general.type)
      : [];
    const index = key ? parameterTypes().indexOf(key) : -1;
    const members = index < 0 ? [] : types.program.checker.getPropertiesOfType(table!);
    if (members.length === 0 || members.length > MOST_KEYS) return [];
    const parameters = general.parameters();
    return members.map((member) => {
      const type = types.typeOfMember(member, place);
      const result = this.readResult(type, undefined, types.program.declarationsOf(member)[0]);
      const own = parameters.with(index, { shapes: [{ literal: member.name }], id: member.name });
      return {
        arity: general.arity,
        type,
        result: promised ? { promise: result } : result,
        parameters: () => own,
      };
    });
  }
}
