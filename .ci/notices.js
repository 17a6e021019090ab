// node notices.js FOLDER prints the third-party notices for the command that was built or published in FOLDER.
// The packages come from its deps.json, and their terms from the NuGet cache. .ci/update-baselines writes the result.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** @typedef {{ name: string, licence: string, lines: string[], files: string[] }} Component */

const TEXTS = ".ci/licences";
const PERMISSIVE = ["Apache-2.0", "BSD-2-Clause", "BSD-3-Clause", "BSL-1.0", "MIT", "PostgreSQL"];
/** The licences of packages that give only their text. @type {Record<string, string>} */
const STATED_IN_FILE = { Clipper2: "BSL-1.0" };
const NOTICE_FILE = /(^|\/)(licen[cs]e|notice|third-party-notices|acknowledgements)(\.\w+)?$/i;

/** What is built in without being a package. @type {Component[]} */
const EMBEDDED = [
  { name: "EPSG Dataset, from PROJ", licence: "MIT", lines: ["The data has terms of its own."], files: [`${TEXTS}/EPSG.txt`] },
  { name: "Leaflet", licence: "BSD-2-Clause", lines: [], files: ["src/FleetPartition.Server/Page/Assets/leaflet/LICENSE"] },
  { name: "SQLite", licence: "public domain", lines: ["https://sqlite.org/copyright.html"], files: [] },
];

const [folder] = process.argv.slice(2);
const cache = execFileSync("dotnet", ["nuget", "locals", "global-packages", "--list"], { encoding: "utf8" }).replace(/^[^:]*: /, "").trim();

/** @type {(path: string) => string} */
const readText = (path) => readFileSync(path, "utf8").replace(/^\uFEFF|[\r\f]/g, "").replace(/[ \t]+$/gm, "").replace(/^\n+/, "").trimEnd();

/** @type {(name: string, path: string) => Component} */
const readPackage = (name, path) => {
  const [id, version] = name.split("/");
  const nuspec = readText(join(cache, path, `${id.toLowerCase()}.nuspec`));
  /** @type {(pattern: RegExp) => string | undefined} */
  const find = (pattern) => nuspec.match(pattern)?.[1].replaceAll("&amp;", "&");
  const licence = find(/<license type="expression">(.*?)</) ?? STATED_IN_FILE[id] ?? "not stated as an SPDX expression";
  const lines = [
    find(/<copyright>(.*?)</s) ?? `Copyright ${find(/<authors>(.*?)</s)}`,
    [find(/<repository [^>]*url="(.*?)"/) ?? find(/<projectUrl>(.*?)</), find(/<repository [^>]*commit="(.*?)"/)].filter(Boolean).join(" at "),
  ].filter(Boolean);

  if (id === "ProjNET") {
    if (!existsSync(join(folder, "ProjNET.dll"))) throw new Error("ProjNET is LGPL, and has to stay an assembly of its own.");
    lines.push("It is used unmodified, as the separate file ProjNET.dll, which you may replace.");
  } else if (!PERMISSIVE.includes(licence)) {
    throw new Error(`The licence of ${id} is ${licence}, which is not known to be permissive.`);
  }

  const files = readdirSync(join(cache, path), { encoding: "utf8", recursive: true }).filter((file) => NOTICE_FILE.test(file));
  return { name: `${id} ${version}`, licence, lines, files: files.sort().map((file) => join(cache, path, file)) };
};

/** @type {Record<string, { type: string, path: string }>} */
const libraries = JSON.parse(readFileSync(join(folder, "fleetpartition.deps.json"), "utf8")).libraries;
const packages = Object.entries(libraries)
  .filter(([, library]) => library.type === "package")
  .map(([name, library]) => readPackage(name, library.path))
  .sort((a, b) => (a.name.toLowerCase() < b.name.toLowerCase() ? -1 : 1));

/** Each text once, with its number. @type {Map<string, number>} */
const texts = new Map();
/** @type {(path: string) => number} */
const numberOf = (path) => {
  const text = readText(path);
  if (!texts.has(text)) texts.set(text, texts.size + 1);
  return texts.get(text) ?? 0;
};

console.log("FleetPartition is under the MIT licence. The command and the image also hold the components below.");
console.log("The numbered texts follow the list.");
for (const { name, licence, lines, files } of [...EMBEDDED, ...packages]) {
  const standard = `${TEXTS}/${licence}.txt`;
  const numbers = new Set([...(existsSync(standard) ? [standard] : []), ...files].map(numberOf));
  if (numbers.size === 0 && licence !== "public domain") throw new Error(`${name} needs its licence's text in ${standard}.`);
  const terms = numbers.size > 0 ? `${licence}; see text ${[...numbers].join(", ")}` : licence;
  console.log(["", name, ...[terms, ...lines].map((line) => `  ${line}`)].join("\n"));
}
for (const [text, number] of texts) console.log(`\n======== Text ${number} ========\n\n${text}`);
