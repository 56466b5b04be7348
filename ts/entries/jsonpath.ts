// The entry `zigjson/jsonpath`: RFC 9535 queries.

export { type CompiledPath, compilePath, type QueryOptions, query, queryPaths } from "../lazy/jsonpath/query.ts";
