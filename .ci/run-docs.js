// node run-docs.js FOLDER [PAGE...] runs each sh and csharp block of the Markdown pages in FOLDER, which it writes to.
// A page's sh blocks are one script. A csharp block is a whole program. "<!-- not run: REASON -->" on the line before leaves a block out.
// Run it from a checkout that is built: commands and samples use the projects there, and do not build them again.
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const CHECKOUT = process.cwd();
const SAMPLE_PROJECT = `<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <EnableNETAnalyzers>false</EnableNETAnalyzers>
  </PropertyGroup>
  <ItemGroup>
    <ProjectReference Include="${CHECKOUT}/src/FleetPartition.Core/FleetPartition.Core.csproj" />
    <ProjectReference Include="${CHECKOUT}/src/FleetPartition.Contracts/FleetPartition.Contracts.csproj" />
  </ItemGroup>
</Project>`;
const USE_BUILT_PROJECTS = `dotnet() {
  if [ "$1 $2" = "run --project" ]; then set -- run --no-build --project "$CHECKOUT/$3" "\${@:4}"; fi
  command dotnet "$@"
}`;
const TIMEOUT_MS = 600_000;

/** @type {(page: string, language: string) => string[]} */
const blocksOf = (page, language) =>
  [...readFileSync(page, "utf8").matchAll(/^(?<skip> *<!-- not run: .+ -->\n+)? *```(?<language>\w*)\n(?<code>[^]*?)^ *```$/gm)]
    .flatMap(({ groups }) => (groups && !groups.skip && groups.language === language ? [groups.code] : []));

/** @type {(label: string, command: string, args: string[]) => void} */
const run = (label, command, args) => {
  const started = Date.now();
  const { status, stdout, stderr } = spawnSync(command, args, { encoding: "utf8", timeout: TIMEOUT_MS, maxBuffer: Infinity });
  console.log(`${status === 0 ? "ok" : "FAILED"} ${label} (${Math.round((Date.now() - started) / 1000)} s)`);
  if (status === 0) return;
  console.log(stdout.slice(-2000), stderr.slice(-4000));
  process.exitCode = 1;
};

const [folder, ...named] = process.argv.slice(2);
process.env.CHECKOUT = CHECKOUT;
process.chdir(folder);
mkdirSync("sample");
writeFileSync("sample/Sample.csproj", SAMPLE_PROJECT);

const pages = named.length > 0 ? named : readdirSync(".", { encoding: "utf8", recursive: true }).filter((path) => path.endsWith(".md")).sort();
for (const page of pages) {
  const commands = blocksOf(page, "sh");
  if (commands.length > 0) run(`${page}: ${commands.length} sh`, "bash", ["-exo", "pipefail", "-c", [USE_BUILT_PROJECTS, ...commands].join("\n")]);
  for (const [index, program] of blocksOf(page, "csharp").entries()) {
    writeFileSync("sample/Program.cs", program);
    run(`${page}: csharp ${index + 1}`, "dotnet", ["run", "--project", "sample", "--no-dependencies", "--property:BuildProjectReferences=false"]);
  }
}
