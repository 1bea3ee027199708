import type { Join } from "../../syntax/tree";
import { once } from "../../text/memo";
import type { ValueContext } from "../context";
import { blankKeys, doubtsOfLeftJoin, noMatch } from "../join-problems";
import { type PairedSides, pairUp } from "../pairing";
import { NO_PAIRS, type Pairs, pairsWhere, unpairedUnits, withUnpaired } from "../pairs";
import type { Field, Relation } from "../relation";
import { NO_MATCH, Selection } from "../selection";
import type { Shaping } from "../shaping";
import { fieldTaken } from "../values";
import type { StepDefinition } from "./step";

const JOINED = "The other table's columns go by its name and a dot.";

export const JOIN: StepDefinition<Join> = {
  label: "join",
  body: 'join(${2:other} = "$1", $3 == ${2:other}.$4), $0',
  detail: "Pair each row with its matches in another table",
  more: `${JOINED} A row without a match is an error.`,
  example: 'join(region = "regions.csv", region_id == region.id)',
  apply: applyJoin,
};

export const LEFT_JOIN: StepDefinition<Join> = {
  label: "left_join",
  body: 'left_join(${2:other} = "$1", $3 == ${2:other}.$4), $0',
  detail: "Pair each row with its matches, or else with blanks",
  more: JOINED,
  example: 'left_join(note = "notes.csv", id == note.id)',
  apply: applyJoin,
};

/** Each row becomes one for each row of the other tables that it matches. */
function applyJoin(step: Join, before: Relation, shaping: Shaping): Relation {
  const other = shaping.relationOf(step);
  const relation: Relation = paired(step, before, other, (made) => matches(step, made, other, shaping));
  shaping.names.open(step.span, relation);
  if (step.condition) fieldTaken(step.condition, "truth", shaping.contextOf(relation));
  return relation;
}

/** What the name of a join leads to. */
function ownFields({ fields }: Relation): Field[] {
  return fields.filter(({ alias }) => alias === undefined);
}

function paired({ alias }: Join, before: Relation, other: Relation, find: (made: Relation) => Pairs): Relation {
  const pairs = once((): Pairs => find(relation));
  const relation = before.next(() => pairs().left);
  const selection = once(() => Selection.of(pairs().right, other.units));
  relation.joined = { relation: other, units: () => pairs().right };
  for (const field of ownFields(other)) {
    const partnerOf = (unit: number): number => pairs().right[unit]!;
    const { mixed, style } = field;
    relation.added.push({
      ...field,
      name: `${alias.name}.${field.name}`,
      alias: alias.name,
      home: relation,
      mixed: mixed && {
        ...mixed,
        styleAt: (unit) => (partnerOf(unit) === NO_MATCH ? style : other.styleOf(field, partnerOf(unit))),
      },
      read: () => selection().gather(other.columnOf(field)),
      cellsAt: (unit, item) => (partnerOf(unit) === NO_MATCH ? [] : other.cellsOf(field, partnerOf(unit), item)),
      faultAt: field.faultAt && ((unit) => other.faultOf(field, partnerOf(unit))),
    });
  }
  return relation;
}

function matches(step: Join, relation: Relation, other: Relation, shaping: Shaping): Pairs {
  const { condition, keyword, span, alias } = step;
  const before = relation.parent!;
  if (!condition) return NO_PAIRS;
  /** The names of the other table mean its `fields` in `stand`. */
  const contextIn = (stand: Relation, fields: readonly Field[]): ValueContext => ({
    ...shaping.contextOf(stand),
    fieldOf(column) {
      const field = shaping.names.resolve(column);
      return field?.home === relation ? fields[relation.added.indexOf(field)] : field;
    },
  });
  const sides: PairedSides = {
    left: contextIn(before, []),
    right: contextIn(other, ownFields(other)),
    sidesOf: (value) => [value.kind === "column" && value.qualifier?.name === alias.name ? "right" : "left"],
  };
  const { pairs: candidates, rest, ...keys } = pairUp(condition, sides, relation, span);
  if (!candidates) return NO_PAIRS;
  const tried = paired(step, before, other, () => candidates);
  const pairs = rest ? pairsWhere(candidates, shaping.predicate(rest, contextIn(tried, tried.added))) : candidates;

  relation.problems.push(...blankKeys(step, keys, pairs));
  const unpaired = unpairedUnits(pairs, before.size);
  // A cell that could not be compared is what is wrong with its row.
  if (unpaired.length === 0 || shaping.comparisons.some(({ failures }) => failures.size > 0)) return pairs;
  const keepsUnmatched = keyword.name === "left_join";
  if (keepsUnmatched) relation.problems.push(...doubtsOfLeftJoin(step, keys, unpaired));
  else relation.problems.push(noMatch(step, keys, unpaired));
  return keepsUnmatched ? withUnpaired(pairs, unpaired) : pairs;
}
