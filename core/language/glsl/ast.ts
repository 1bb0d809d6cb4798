export type Expression = { line: number } & (
  | { kind: 'number'; text: string }
  | { kind: 'boolean'; value: boolean }
  | { kind: 'name'; name: string }
  | { kind: 'unary'; operator: string; operand: Expression }
  | { kind: 'postfix'; operator: string; operand: Expression }
  | { kind: 'binary'; operator: string; left: Expression; right: Expression }
  | { kind: 'assign'; operator: string; left: Expression; right: Expression }
  | { kind: 'choice'; condition: Expression; whenTrue: Expression; whenFalse: Expression }
  | { kind: 'call'; name: string; array?: ArraySuffix; args: Expression[] }
  | { kind: 'index'; target: Expression; index: Expression }
  | { kind: 'field'; target: Expression; name: string }
  | { kind: 'length'; target: Expression }
  /** An initializer list, `{ a, b }`, which takes its type from the variable that it initializes. */
  | { kind: 'list'; items: Expression[] }
);

export type ExpressionOf<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;

export interface ArraySuffix {
  size?: Expression;
}

export interface TypeName {
  line: number;
  name: string;
  array?: ArraySuffix;
  /** The members of a struct that is defined inline; absent for any other type. */
  members?: Declaration[];
}

export interface Declarator {
  line: number;
  name: string;
  array?: ArraySuffix;
  initializer?: Expression;
}

export interface Declaration {
  kind: 'declaration';
  line: number;
  qualifiers: string[];
  type: TypeName;
  declarators: Declarator[];
}

export interface Parameter {
  qualifiers: string[];
  type: TypeName;
  name?: string;
  array?: ArraySuffix;
}

export interface FunctionDefinition {
  kind: 'function';
  line: number;
  name: string;
  returns: TypeName;
  parameters: Parameter[];
  /** A prototype has no body. */
  body?: Statement[];
}

export type Statement =
  | Declaration
  | ({ line: number } & (
      | { kind: 'block'; body: Statement[] }
      | { kind: 'expression'; expression?: Expression }
      | { kind: 'if'; condition: Expression; whenTrue: Statement; whenFalse?: Statement }
      | { kind: 'for'; start?: Statement; condition?: Expression; step?: Expression; body: Statement }
      | { kind: 'do'; condition: Expression; body: Statement }
      | { kind: 'switch'; selector: Expression; body: Statement[] }
      | { kind: 'case'; label?: Expression }
      | { kind: 'return'; value?: Expression }
      | { kind: 'jump'; keyword: string }
    ));

export type TopLevel = Declaration | FunctionDefinition;
