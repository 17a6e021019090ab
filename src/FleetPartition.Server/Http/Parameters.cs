using FleetPartition.Formats;
using FleetPartition.Formats.Options;

namespace FleetPartition.Server.Http;

/// <summary>The HTTP API's parameters. They are the command line's flags, in camel case.</summary>
internal static class Parameters
{
    public const int MaxWaitSeconds = 60;

    public static readonly Parameter<string?> Name = Parameter.Text(
        "name",
        "The file's name, when the body is the file itself."
    );
    public static readonly Parameter<int?> Robots = Parameter.Integer(
        "robots",
        "A number of equal robots with no fixed start, in place of the map's own."
    );
    public static readonly Parameter<string?> PreviousJobId = Parameter.Text(
        "previousJobId",
        "The plan in force, as a job that succeeded."
    );
    public static readonly Parameter<string?> Progress = Parameter.Text(
        "progress",
        "How far a robot has driven along its route in the plan in force, as ID=LENGTH. Give it once for each robot."
    ) with
    {
        IsRepeated = true,
    };
    public static readonly Parameter<PlanFormat> Format = Parameter.Choice(
        "format",
        "The result's format. Default: geojson.",
        [.. PlanFormat.All.Select(format => (format.Name, format))]
    );
    public static readonly Parameter<double?> Wait = Parameter.Number(
        "wait",
        $"Seconds to wait for the job to end, up to {MaxWaitSeconds}."
    );
    public static readonly Parameter<int?> PageSize = Parameter.Integer(
        "pageSize",
        "The most jobs to return. Default 50, at most 1000."
    );
    public static readonly Parameter<string?> PageToken = Parameter.Text(
        "pageToken",
        "The nextPageToken of the page before."
    );

    public static readonly Parameter<V1.JobState> State = Parameter.Choice(
        "state",
        "Only jobs in this state.",
        [.. Enum.GetValues<V1.JobState>().Skip(1).Select(state => (JobResponse.NameOf(state), state))]
    );

    private static readonly Dictionary<ProblemOption, Parameter<string?>> Options = ProblemOptions.All.ToDictionary(
        option => option,
        Parameter.Of
    );

    private static readonly Dictionary<ExportOption, Parameter<string?>> Exports = ExportOption.All.ToDictionary(
        option => option,
        Parameter.Of
    );

    private static readonly Dictionary<ReadOption, Parameter<string?>> Readings = ReadOption.All.ToDictionary(
        option => option,
        Parameter.Of
    );

    public static Parameter[] ForWriting => [Format, .. ExportOption.All.Select(option => Exports[option])];

    public static Parameter[] ForReading => [Name, Robots, .. ReadOption.All.Select(option => Readings[option])];

    public static Parameter[] ForSolving =>
        [.. ForReading, .. ProblemOptions.All.Select(option => Options[option]), PreviousJobId, Progress];

    /// <summary>A route that takes none of these parameters gets the defaults.</summary>
    public static (PlanFormat Format, ExportOptions Options) ExportOf(Arguments arguments) =>
        (Format.From(arguments) ?? PlanFormat.GeoJson, ExportOption.Read(option => Exports[option].From(arguments)));

    /// <summary>Some options with those of the parameters added.</summary>
    public static ReadOptions ReadingOf(Arguments arguments, ReadOptions options) =>
        ReadOption.Read(options, option => Readings[option].From(arguments));

    public static string? TextOf(ProblemOption option, Arguments arguments) => Options[option].From(arguments);
}
