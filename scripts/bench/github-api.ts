// The JSON bodies in GitHub's description of its REST API, found without the generator's help.

export const GITHUB_API = "@octokit/openapi/generated/api.github.com.json";

interface Media {
  readonly schema?: object;
  readonly example?: unknown;
  readonly examples?: Readonly<Record<string, { readonly $ref?: string; readonly value?: unknown }>>;
}

interface Message {
  readonly $ref?: string;
  readonly content?: Readonly<Record<string, Media>>;
}

interface Operation {
  readonly operationId: string;
  readonly requestBody?: Message;
  readonly responses: Readonly<Record<string, Message>>;
}

export interface GitHubApi {
  readonly paths: Readonly<Record<string, Readonly<Record<string, Operation>>>>;
  readonly components: Readonly<Record<string, Readonly<Record<string, object>>>>;
}

export interface GitHubBody {
  /** What the generator should call it. */
  readonly name: string;
  readonly direction: "request" | "response";
  readonly schema: object;
  readonly examples: readonly unknown[];
}

export function pascalCase(text: string): string {
  return text.replace(/(?:^|[\W_]+)(.?)/g, (_, first) => first.toUpperCase());
}

/** The `application/json` bodies of these operations, by default of all under `paths`. */
export function bodiesOf(document: GitHubApi, items = document.paths): GitHubBody[] {
  const resolved = <Part extends { readonly $ref?: string }>(part: Part): Part => {
    const [table, name] = part.$ref?.split("/").slice(2) ?? [];
    return table === undefined ? part : (document.components[table][name] as Part);
  };
  const bodyOf = (name: string, direction: GitHubBody["direction"], message: Message = {}): GitHubBody[] => {
    const media = resolved(message).content?.["application/json"];
    if (media === undefined) return [];
    const examples = [media.example, ...Object.values(media.examples ?? {}).map((one) => resolved(one).value)];
    return [{ name, direction, schema: media.schema ?? {}, examples: examples.filter((one) => one !== undefined) }];
  };
  const operations = Object.values(items).flatMap((item) => Object.values(item));
  return operations.flatMap(({ operationId, requestBody, responses }) => {
    const id = pascalCase(operationId);
    const statuses = Object.keys(responses).filter((status) => bodyOf(id, "response", responses[status]).length > 0);
    const roleOf = (status: string) => (status === statuses[0] && status[0] === "2" ? "" : pascalCase(status));
    return [
      ...bodyOf(`${id}Request`, "request", requestBody),
      ...statuses.flatMap((status) => bodyOf(`${id}Response${roleOf(status)}`, "response", responses[status])),
    ];
  });
}
