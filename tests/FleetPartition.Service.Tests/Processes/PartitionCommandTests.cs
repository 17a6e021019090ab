using System.Diagnostics;
using System.Text.Json.Nodes;

namespace FleetPartition.Service.Tests.Processes;

/// <summary><c>fleetpartition partition</c> alone, as a real process.</summary>
public sealed class PartitionCommandTests : IDisposable
{
    private const string Yard = "POLYGON((0 0,90 0,90 60,0 60))";

    private readonly ScratchFolder folder = new();

    public PartitionCommandTests()
    {
        folder.Write("yard.wkt", Yard);
        folder.Write("robots.csv", "id,x,y,capacity\n../x,-0.1,5,2\nb,80,10,1\n");
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_map_on_standard_input_gives_only_the_answer_on_standard_output()
    {
        var start = Command("- --robots robots.csv");
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        await process.StandardInput.WriteAsync(Yard);
        process.StandardInput.Close();
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync().WaitAsync(Machine.Timeout);

        Assert.Equal(0, process.ExitCode);
        Assert.Equal([3600, 1800], Regions(await output).Select(region => Math.Round((double)region["area"]!, 5)));
        Assert.Matches(@"^notice: .*\.\./x.*\r?\n$", await errors);
    }

    [Fact]
    public async Task The_flags_reach_the_method()
    {
        var outcome = await RunAsync(
            "yard.wkt -r robots.csv --search fast --start-mode hint --start-tolerance 2 --robot-width 0.5 "
                + "--safety-margin 1 --include-coverage"
        );

        Assert.Equal(88 * 58, (double)JsonNode.Parse(outcome.Output)!["area"]!, 1e-6);
        Assert.All(Regions(outcome.Output), region =>
            Assert.Superset(
                new HashSet<string> { "approach", "reachable_share", "coverage" },
                region.AsObject().Select(member => member.Key).ToHashSet()
            )
        );
    }

    [Fact]
    public async Task An_answer_serves_as_the_plan_in_force()
    {
        await RunAsync("yard.wkt -r 3 -o plan.geojson");
        await RunAsync("yard.wkt -r 2 --previous plan.geojson -o plan.geojson");

        var handOvers = JsonNode.Parse(File.ReadAllText(folder["plan.geojson"]))!["hand_overs"]!.AsArray();
        Assert.Equal(
            1800,
            handOvers.Where(each => (string)each!["from_robot_id"]! == "robot-3").Sum(each => (double)each!["work"]!),
            1e-4
        );
    }

    [Fact]
    public async Task A_write_that_fails_leaves_the_plan_in_force_as_it_was()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "This limits the size of files as Linux does.");
        await RunAsync("yard.wkt -r 3 -o plan.geojson");
        var before = Directory.GetFiles(folder.Path).Order().Select(File.ReadAllText).ToArray();
        var replan = Command("yard.wkt -r 2 --routes --swath 0.2 --previous plan.geojson -o plan.geojson");
        var limited = new ProcessStartInfo(
            "sh",
            ["-c", "trap '' XFSZ; ulimit -f 8; exec \"$@\"", "sh", replan.FileName, .. replan.ArgumentList]
        )
        {
            WorkingDirectory = folder.Path,

            // The runtime would otherwise keep its compiled code in a file, which the limit forbids too.
            Environment = { ["DOTNET_EnableWriteXorExecute"] = "0" },
        };

        var outcome = await Machine.RunAsync(limited);

        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches(@"error: .*plan.geojson.* could not be written, and is as it was\..*\n$", outcome.Errors);
        Assert.Equal(before, Directory.GetFiles(folder.Path).Order().Select(File.ReadAllText));
    }

    [Fact]
    public async Task An_output_that_is_a_link_or_a_device_stays_one()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "This writes to a device of Linux.");
        File.CreateSymbolicLink(folder["latest.geojson"], folder.Write("plan.geojson", "an old plan"));

        await RunAsync("yard.wkt -r 3 -o latest.geojson");
        var onDevice = await RunAsync("yard.wkt -r 3 --format geojson -o /dev/stdout");

        Assert.NotNull(new FileInfo(folder["latest.geojson"]).LinkTarget);
        Assert.Equal(onDevice.Output, File.ReadAllText(folder["plan.geojson"]));
    }

    [Fact]
    public async Task Files_for_each_robot_stay_in_their_folder_and_a_mask_is_a_map_again()
    {
        await RunAsync("yard.wkt -r robots.csv --format nav2-keepout -o out/masks");
        var again = await RunAsync("out/masks/x.yaml -r 1");

        Assert.Equal(
            ["b.pgm", "b.yaml", "x.pgm", "x.yaml"],
            Directory.GetFiles(folder["out/masks"]).Select(Path.GetFileName).Order()
        );
        Assert.Empty(Directory.GetFiles(folder["out"]));
        Assert.InRange((double)Regions(again.Output)[0]["area"]!, 3560, 3610);
    }

    [Fact]
    public async Task Missions_are_planned_clear_of_obstacles_and_their_notices_are_shown()
    {
        folder.Write("meadow.wkt", Maps.Meadow);

        var outcome = await RunAsync(
            "meadow.wkt -r 2 --search fast --routes --swath 20 --altitude 100ft --format mission-planner -o out"
        );

        Assert.Equal(
            ["robot-1-fence.waypoints", "robot-1.waypoints", "robot-2-fence.waypoints", "robot-2.waypoints"],
            Directory.GetFiles(folder["out"]).Select(Path.GetFileName).Order(StringComparer.Ordinal)
        );
        Assert.Contains("\t30.48\t", File.ReadAllText(folder["out/robot-1.waypoints"]));
        Assert.Matches("(?s)notice: .*--robot-width 8m.*notice: .*past the outer boundary", outcome.Errors);
    }

    [Theory]
    [InlineData("missing.kml -r 2", 2, "no such file")]
    [InlineData("yard.wkt", 2, "--robots")]
    [InlineData("yard.wkt -r 0", 2, "number of robots")]
    [InlineData("yard.wkt -r 2 --method quick", 2, "compact, hert-lumelsky")]
    [InlineData("yard.wkt -r 2 -o plan.pdf", 2, "--format")]
    [InlineData("yard.wkt -r 2 -o ./yard.wkt", 2, "overwrite")]
    [InlineData("yard.wkt -r 2 -o plan.kml", 2, "longitude and latitude")]
    [InlineData("yard.wkt -r 2 -o routes.csv", 2, "--routes")]
    [InlineData("yard.wkt -r 2 --fence-points 3", 2, "--fence-points takes a whole number from 4")]
    [InlineData("yard.wkt -r 2 -o yard.wkt/plan.svg", 1, "yard.wkt")]
    public async Task A_failure_is_one_message_and_an_exit_code(string arguments, int exitCode, string cause)
    {
        var outcome = await RunAsync(arguments);

        Assert.Equal((exitCode, ""), (outcome.ExitCode, outcome.Output));
        Assert.StartsWith("error: ", outcome.Errors);
        Assert.Contains(cause, outcome.Errors);
        Assert.Equal(Yard, File.ReadAllText(folder["yard.wkt"]));
    }

    private static List<JsonNode> Regions(string answer) =>
        [.. JsonNode.Parse(answer)!["features"]!.AsArray().Select(feature => feature!["properties"]!)];

    private Task<Outcome> RunAsync(string arguments) => Machine.RunAsync(Command(arguments));

    private ProcessStartInfo Command(string arguments)
    {
        var start = ServiceProcess.Command(["partition", .. arguments.Split(' ')]);
        start.WorkingDirectory = folder.Path;
        return start;
    }
}
