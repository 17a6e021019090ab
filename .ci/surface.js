// node surface.js FOLDER lists the commands, flags, routes, parameters and response members in FOLDER's help.txt and
// openapi.json, one a line. Tests hold those two files equal to what the product prints.
import { readFileSync } from "node:fs";

/** @typedef {{ type?: string | string[], enum?: string[], properties?: Record<string, Schema> }} Schema */
/** @typedef {Record<string, { schema?: Schema }>} Content */
/** @typedef {{ name: string, in: string, required?: boolean, schema: Schema }} Parameter */
/** @typedef {{ parameters?: Parameter[], requestBody?: { content: Content }, responses: Record<string, { content?: Content }> }} Operation */
/** @typedef {{ paths: Record<string, Record<string, Operation>>, components: { schemas: Record<string, Schema> } }} Description */

/** @type {(help: string) => Generator<string>} */
function* flagsOf(help) {
  let command = "";
  for (const line of help.split("\n")) {
    const usage = /^ {2}(fleetpartition(?: [a-z-]+)?) /.exec(line);
    if (usage) {
      command = usage[1];
      yield `command ${command}`;
    }
    const option = /^ {2}(-[^\s,]+(?:, -[^\s,]+)*)(?: <([^>]+)>)?/.exec(line);
    if (!option) continue;
    const names = option[1].split(", ");
    for (const name of names) yield `flag ${command} ${name}`;
    const choices = option[2]?.includes("|") ? option[2].split("|") : (/One of: ([^.]+)\./.exec(line)?.[1].split(", ") ?? []);
    for (const choice of choices) yield `value ${command} ${names.at(-1)} ${choice}`;
  }
}

/** @type {(route: string, operation: Operation) => Generator<string>} */
function* partsOf(route, operation) {
  yield `route ${route}`;
  for (const parameter of operation.parameters ?? []) {
    yield `parameter ${route} ${parameter.in} ${parameter.name}${parameter.required ? "" : " optional"}`;
    for (const choice of parameter.schema.enum ?? []) yield `value ${route} ${parameter.name} ${choice}`;
  }
  for (const [type, { schema }] of Object.entries(operation.requestBody?.content ?? {})) {
    yield `body ${route} ${type}`;
    for (const part of Object.keys(schema?.properties ?? {})) yield `body ${route} ${type} ${part}`;
  }
  for (const [status, { content }] of Object.entries(operation.responses))
    for (const type of Object.keys(content ?? { "no content": {} })) yield `response ${route} ${status} ${type}`;
}

/** @type {(description: Description) => Generator<string>} */
function* routesOf(description) {
  for (const [path, operations] of Object.entries(description.paths))
    for (const [method, operation] of Object.entries(operations)) yield* partsOf(`${method.toUpperCase()} ${path}`, operation);
  for (const [name, schema] of Object.entries(description.components.schemas))
    for (const [member, { type }] of Object.entries(schema.properties ?? {})) yield `member ${name} ${member} ${type ?? "object"}`;
}

const folder = process.argv[2];
const flags = flagsOf(readFileSync(`${folder}/help.txt`, "utf8"));
const routes = routesOf(JSON.parse(readFileSync(`${folder}/openapi.json`, "utf8")));
console.log([...new Set([...flags, ...routes])].join("\n"));
