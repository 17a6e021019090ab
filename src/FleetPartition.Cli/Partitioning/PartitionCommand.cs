using System.CommandLine;
using System.Globalization;
using FleetPartition.Cli.Service;
using FleetPartition.Core;
using FleetPartition.Core.Recovery;
using FleetPartition.Formats;

namespace FleetPartition.Cli.Partitioning;

/// <summary><c>fleetpartition partition</c>: read, divide, write.</summary>
internal sealed class PartitionCommand : Command
{
    private readonly Argument<string> file = new("file")
    {
        Description =
            "The map: GeoJSON, GeoPackage, a shapefile, KML, KMZ, GML, WKT, GPX, ISOXML, a table, "
            + "a .plan, .waypoints or .poly file, or a ROS map's YAML. \"-\" is standard input.",
    };
    private readonly Option<string> robots = new("--robots", "-r")
    {
        HelpName = "count|file",
        Description = "A number of equal robots, or a table or map of them. Default: those in the map.",
    };
    private readonly Option<string> obstacles = new("--obstacles")
    {
        HelpName = "file",
        Description = "A second map, whose polygons and closed lines are obstacles.",
    };
    private readonly Option<string> output = new("--output", "-o")
    {
        HelpName = "path",
        Description = "Where to write the plan. Default: standard output.",
    };
    private readonly Option<PlanFormat> format = Flags.Choice(
        "--format",
        "Default: by the extension of --output, or else geojson.",
        [.. PlanFormat.All.Select(known => (known.Name, known))]
    );
    private readonly Option<string> previous = new("--previous")
    {
        HelpName = "file",
        Description = "An earlier answer, or polygons named after the robots. The new plan moves little work from it.",
    };
    private readonly Option<string> previousJob = new("--previous-job")
    {
        HelpName = "id",
        Description = "The same, as a finished job of --server.",
    };
    private readonly Option<string[]> driven = new("--progress")
    {
        HelpName = "id=length",
        Description = "How far a robot has driven along its route in the plan in force. Give it once for each robot.",
    };
    private readonly RemoteFlags remote = new();
    private readonly ReadFlags readFlags = new();
    private readonly MethodFlags methodFlags = new();
    private readonly ExportFlags exportFlags = new();

    public PartitionCommand()
        : base("partition", "Divide a map between robots and write the plan.")
    {
        Add(file);
        foreach (
            var option in (Option[])
                [
                    robots,
                    obstacles,
                    .. readFlags.All,
                    output,
                    format,
                    .. methodFlags.All,
                    .. exportFlags.All,
                    previous,
                    previousJob,
                    driven,
                    .. remote.All,
                ]
        )
            Add(option);
        Validators.Add(result =>
        {
            if (result.GetResult(previousJob) is not null && !remote.IsGiven(result))
                result.AddError("--previous-job names a job of a service, so it needs --server.");
            if (result.GetResult(previousJob) is not null && result.GetResult(previous) is not null)
                result.AddError("Give --previous or --previous-job, not both.");
        });
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        try
        {
            var destination = Destination.Choose(parsed.GetValue(output), parsed.GetValue(format));
            destination.RefuseToOverwrite(parsed.GetValue(file), parsed.GetValue(robots), parsed.GetValue(obstacles));
            var export = exportFlags.Read(parsed);
            var map = PlanWriter.Prepare(ReadMap(parsed), destination.Format, export);
            Show(map.Notices);
            var problem = map.Problem;
            var partition = FallbackLog.Watch(ShowDefect, () => Divide(parsed, problem));
            Show(partition.Notices);
            var answer = partition with { Notices = [.. map.Notices, .. partition.Notices] };
            var exported = PlanWriter.Export(problem, answer, destination.Format, map.Placement, export);
            Show(exported.Notices);
            destination.Write(exported);
            return ExitCode.Success;
        }
        catch (InvalidProblemException refusal)
        {
            Terminal.Error(refusal.Message);
            return ExitCode.BadInput;
        }
        catch (Exception failure)
            when (failure is PartitionFailedException or IOException or UnauthorizedAccessException)
        {
            Terminal.Error(failure.Message);
            return ExitCode.Failure;
        }
    }

    private ImportedMap ReadMap(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(file);
        var fleet = parsed.GetValue(robots);
        int? count = long.TryParse(fleet, CultureInfo.InvariantCulture, out var number)
            ? int.CreateSaturating(number)
            : null;
        var mapFile = InputFiles.Open(path);
        var companions = new ReadOptions
        {
            RobotCount = count,
            Robots = fleet is null || count is not null ? null : InputFiles.Open(fleet),
            Previous = parsed.GetValue(previous) is { } answer ? InputFiles.Open(answer) : null,
            Progress = parsed.GetValue(driven) ?? [],
            Obstacles = parsed.GetValue(obstacles) is { } second ? InputFiles.Open(second) : null,
        };
        var map = MapReader
            .Read([mapFile], readFlags.Read(parsed, companions))
            .WithOptions(option => methodFlags.TextOf(parsed, option));
        return map.Problem.Robots.Count > 0 || map.Problem.Options.MaxArea is not null
            ? map
            : throw new InvalidProblemException(
                "NO_ROBOTS",
                "robots",
                "The map has no robot. Give --robots a count or a file of robots, or give --max-area."
            );
    }

    private Partition Divide(ParseResult parsed, Problem problem)
    {
        using var progress = Console.IsErrorRedirected ? null : new ProgressBar(Console.Error);
        return remote.IsGiven(parsed.CommandResult)
            ? remote.Partition(parsed, problem, parsed.GetValue(previousJob), progress)
            : Partitioner.Partition(problem, progress);
    }

    private static void ShowDefect(Fallback fallback, Exception? cause)
    {
        if (fallback == Fallback.UnexpectedException)
            Terminal.Notice(
                $"A step met a defect and was tried again. The answer is still verified. Please report this: {Defects.Describe(cause!)}"
            );
    }

    private static void Show(IEnumerable<Notice> notices)
    {
        foreach (var notice in notices)
            Terminal.Notice(notice.Message);
    }
}
