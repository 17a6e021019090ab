// Draws each stage of a run of the compact method as an SVG file.
using FleetPartition.Core;
using FleetPartition.Core.Compact.Model;
using FleetPartition.Formats;
using FleetPartition.Formats.Options;
using FleetPartition.Stages;

var given = args.Skip(2).Chunk(2).ToDictionary(pair => pair[0], pair => pair[^1]);
var isUsable =
    args.Length >= 2
    && given.All(pair => ProblemOptions.All.Any(option => option.Flag == pair.Key && option.Accepts(pair.Value)));
if (!isUsable)
{
    Console.Error.WriteLine("Usage: CASE FOLDER [--search fast] [--robot-width 2] ...");
    return 2;
}

var map = MapReader.Read([new NamedFile(args[0], File.ReadAllBytes(args[0]))]);
var problem = map.Problem with { Options = ProblemOptions.Read(option => given.GetValueOrDefault(option.Flag)) };
var folder = Directory.CreateDirectory(args[1]).FullName;
var drawn = 0;
StageTrace.Watch(
    (stage, mesh) =>
    {
        drawn++;
        MeshDrawing.Of(mesh).Save(Path.Combine(folder, $"{drawn:D5}-{stage}.svg"));
    },
    () => Partitioner.Partition(problem)
);
Console.WriteLine($"{drawn} stages are in {folder}.");
return 0;
