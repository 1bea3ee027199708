import { outerSpanOf } from "../../syntax/walk";
import { restated } from "../as-numbers";
import { fieldOfValue } from "../values";
import type { StepDefinition } from "./step";

export const COMPUTE: StepDefinition = {
  label: "compute",
  body: "compute(${2:name} = $1), $0",
  detail: "Add named columns",
  more: "A later one may use an earlier one.",
  example: 'compute(port = endpoint.before("/"))',
  takes: { binder: "=" },
  apply: (step, first, shaping) =>
    step.arguments.reduce((before, { name, value }) => {
      const field = fieldOfValue(value, shaping.contextOf(before));
      const relation = before.next();
      relation.added.push({
        ...restated(field, before, () => before.columnOf(field)),
        role: "computed",
        name: name!.name,
        home: relation,
        declaredAt: name!.span,
        definition: value.kind === "column" ? field.definition : value,
        origin: undefined,
        alias: undefined,
        isOfGroup: false,
      });
      shaping.names.open({ start: outerSpanOf(value).end + 1, end: step.span.end }, relation);
      return relation;
    }, first),
};
