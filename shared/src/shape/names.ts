import type { Problem } from "../diagnostics/problem";
import type { Dialect } from "../dialect/dialect";
import type { ColumnRef, Name } from "../syntax/tree";
import { identityOf } from "../text/memo";
import { at, type Span, touches } from "../text/span";
import { ambiguousColumn, candidatesFor, lackingColumn, unknownColumn } from "./name-problems";
import { type Field, ownName, type Relation } from "./relation";
import type { Sheet } from "./sheet";

/** Finds the column behind each name in a call. */
export class Names {
  readonly fields = new Map<ColumnRef, Field>();
  readonly problems: Problem[] = [];
  private readonly asked = new Set<ColumnRef>();
  private readonly regions: { span: Span; relation: Relation }[] = [];
  private readonly required = new Set<string>();

  constructor(
    readonly dialect: Dialect,
    private readonly parameters: ReadonlyMap<Name, Field>,
  ) {}

  /** Within `span`, names now mean the columns of `relation`. */
  open(span: Span, relation: Relation): void {
    this.regions.push({ span, relation });
  }

  /** All in which names are looked up. */
  get relations(): Relation[] {
    return this.regions.map(({ relation }) => relation);
  }

  relationAt(offset: number): Relation {
    return (this.regions.findLast(({ span }) => touches(span, offset)) ?? this.regions[0]!).relation;
  }

  /** Whether a column goes by `name` at `offset`. */
  has(name: string, offset: number): boolean {
    const column: ColumnRef = { kind: "column", form: "quoted", site: "braced", name, span: at(offset) };
    return fieldsNamed(column, this.relationAt(offset), this.dialect).length > 0;
  }

  resolve(column: ColumnRef): Field | undefined {
    const whole = column.whole && this.resolve(column.whole);
    if (whole) return whole;
    if (this.asked.has(column)) return this.fields.get(column);
    this.asked.add(column);
    const relation = this.relationAt(column.span.start);
    const found = column.parameter
      ? [this.parameters.get(column.parameter) ?? []].flat()
      : fieldsNamed(column, relation, this.dialect);
    const [field] = found;
    // A closure that is half-typed has not been bound.
    if (!field && (column.isTentative || column.parameter)) return undefined;
    if (!field) this.problems.push(unknownColumn(column, relation, this.dialect));
    else if (found.length > 1) this.problems.push(ambiguousColumn(column, found));
    else {
      this.fields.set(column, field);
      if (field.origin) this.requireEverywhere(field.origin.sheet, field.origin.index, column.span);
    }
    return this.fields.get(column);
  }

  /** Of several tables, each must have a column that is used. */
  requireEverywhere(sheet: Sheet, index: number, span: Span): void {
    const key = `${identityOf(sheet)} ${index}`;
    if (!this.required.has(key) && sheet.tablesWithout(index).length > 0)
      this.problems.push(lackingColumn(sheet, index, span));
    this.required.add(key);
  }
}

/** More than one is an error. */
export function fieldsNamed(column: ColumnRef, relation: Relation, dialect: Dialect): Field[] {
  const { columns, declared } = candidatesFor(column, relation);
  const headers = columns[0]?.origin!.sheet.headers ?? [];
  const named = declared.filter((field) => ownName(field) === column.name);
  const isKeyToo = named.some(({ role }) => role === "key");
  const own = named.findLast(({ role }) => !(role === "value" && isKeyToo));
  // As in the crate, a header hides a pivot's name. Any other new name hides what was there before, as `let` does.
  const isPivoted = own?.role === "key" || own?.role === "value";
  if (own && !(isPivoted && headers.includes(column.name))) return [own];
  return dialect.findHeaders(column, headers).map((index) => columns[index]!);
}
