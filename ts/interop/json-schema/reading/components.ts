// The named schemas of an OpenAPI document.

import { isObject } from "../../../base/errors/describe.ts";
import type { Keywords } from "./assertions.ts";
import { pointerTo } from "./location.ts";

export class Components {
  readonly #schemas: Keywords;
  readonly #path: readonly string[];

  constructor(document: Keywords) {
    const isSwagger = "swagger" in document || (!("components" in document) && "definitions" in document);
    const schemas = isSwagger ? document.definitions : (document.components as Keywords | undefined)?.schemas;
    this.#schemas = isObject(schemas) ? schemas : {};
    this.#path = isSwagger ? ["definitions"] : ["components", "schemas"];
  }

  get names(): string[] {
    return Object.keys(this.#schemas);
  }

  has(name: string): boolean {
    return Object.hasOwn(this.#schemas, name);
  }

  referenceTo(name: string): string {
    return pointerTo([...this.#path, name]).replace(/%|(?!^)#/g, encodeURIComponent);
  }
}
