import { safeParse } from "zigjson";
import { fromOpenApi } from "zigjson/schema";

export const reference = (name) => ({ $ref: `#/components/schemas/${name}` });
export const typesOf = (schemas, options?) => fromOpenApi({ openapi: "3.0.3", components: { schemas } }, options);
export const verdicts = (type, ...values) => values.map((value) => safeParse(type, JSON.stringify(value)).ok);
