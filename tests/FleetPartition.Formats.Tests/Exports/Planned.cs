namespace FleetPartition.Formats.Tests.Exports;

/// <summary>A problem and its answer, ready to be exported.</summary>
internal sealed record Planned(Problem Problem, Partition Partition)
{
    public MapPlacement Placement { get; init; } = MapPlacement.None;

    public static Planned Of(Problem problem) =>
        new(problem, Partitioner.Partition(problem, null, TestContext.Current.CancellationToken));

    /// <summary>Planned as a command that asks for missions plans it.</summary>
    public static Planned ForMissions(Problem problem, ExportOptions options) =>
        Of(
            PlanWriter
                .Prepare(new(problem, [], MapPlacement.None), PlanFormat.Named("qgroundcontrol")!, options)
                .Problem
        );

    public ExportedPlan Export(string format, ExportOptions? options = null) =>
        PlanWriter.Export(
            Problem,
            Partition,
            PlanFormat.Named(format)!,
            Placement,
            options ?? new(),
            TestContext.Current.CancellationToken
        );
}

internal static class ExportedPlans
{
    public static string[] Codes(this ExportedPlan plan) => [.. plan.Notices.Select(notice => notice.Code)];

    public static string[] Names(this ExportedPlan plan) => [.. plan.Files.Select(file => file.Name)];

    public static string Message(this ExportedPlan plan, string code) =>
        plan.Notices.Single(notice => notice.Code == code).Message;

    public static bool Says(this ExportedPlan plan, string code, string robotId) =>
        plan.Notices.Any(notice => notice.Code == code && notice.RobotIds.Contains(robotId));

    /// <summary>A robot's files, in their order. The ids here have no hyphen.</summary>
    public static NamedFile[] FilesOf(this ExportedPlan plan, string robotId) =>
        [.. plan.Files.Where(file => file.Name.Split('-', '.')[0] == robotId)];
}
