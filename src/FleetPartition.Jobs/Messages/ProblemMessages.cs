using FleetPartition.Core;

namespace FleetPartition.Jobs.Messages;

/// <summary>Problems, between the library's model and the API's messages.</summary>
internal static class ProblemMessages
{
    /// <exception cref="InvalidProblemException">An enum has a value that this version does not know.</exception>
    public static Problem ToModel(this V1.Problem problem) =>
        new()
        {
            Workspace = ToModel(problem.Workspace ?? new()),
            Robots =
            [
                .. problem.Robots.Select(robot => new Robot
                {
                    Id = robot.Id,
                    Start = robot.Start?.ToModel(),
                    Capacity = robot.HasCapacity ? robot.Capacity : 1,
                }),
            ],
            Options = ToModel(problem.Options ?? new()),
            PreviousRegions =
            [
                .. problem.PreviousRegions.Select(region => new PreviousRegion
                {
                    RobotId = region.RobotId,
                    Shapes = region.Polygons.ToModel(),
                }),
            ],
        };

    public static V1.Problem ToMessage(this Problem problem) =>
        new()
        {
            Workspace = ToMessage(problem.Workspace),
            Robots =
            {
                problem.Robots.Select(robot => new V1.Robot
                {
                    Id = robot.Id,
                    Start = robot.Start?.ToMessage(),
                    Capacity = robot.Capacity,
                }),
            },
            Options = ToMessage(problem.Options),
            PreviousRegions =
            {
                problem.PreviousRegions.Select(region => new V1.PreviousRegion
                {
                    RobotId = region.RobotId,
                    Polygons = { region.Shapes.ToMessage() },
                }),
            },
        };

    private static Workspace ToModel(V1.Workspace workspace) =>
        new()
        {
            Areas = workspace.Areas.ToModel(),
            Obstacles = workspace.Obstacles.ToModel(),
            Zones =
            [
                .. workspace.Zones.Select(zone => new Zone { Shapes = zone.Polygons.ToModel(), Effort = zone.Effort }),
            ],
            Frame = workspace.Frame.ToModel(),
        };

    private static V1.Workspace ToMessage(Workspace workspace) =>
        new()
        {
            Areas = { workspace.Areas.ToMessage() },
            Obstacles = { workspace.Obstacles.ToMessage() },
            Zones =
            {
                workspace.Zones.Select(zone => new V1.Zone
                {
                    Polygons = { zone.Shapes.ToMessage() },
                    Effort = zone.Effort,
                }),
            },
            Frame = workspace.Frame.ToMessage(),
        };

    private static PartitionOptions ToModel(V1.Options options) =>
        new()
        {
            Method = options.Method switch
            {
                V1.Method.Unspecified or V1.Method.Compact => Method.Compact,
                V1.Method.HertLumelsky => Method.HertLumelsky,
                var other => throw GeometryMessages.UnknownValue("options.method", (int)other),
            },
            Search = options.Search switch
            {
                V1.SearchLevel.Unspecified or V1.SearchLevel.Balanced => SearchLevel.Balanced,
                V1.SearchLevel.Fast => SearchLevel.Fast,
                V1.SearchLevel.Best => SearchLevel.Best,
                var other => throw GeometryMessages.UnknownValue("options.search", (int)other),
            },
            StartMode = options.StartMode switch
            {
                V1.StartMode.Unspecified or V1.StartMode.Anchored => StartMode.Anchored,
                V1.StartMode.Hint => StartMode.Hint,
                var other => throw GeometryMessages.UnknownValue("options.start_mode", (int)other),
            },
            StartTolerance = options.HasStartTolerance ? options.StartTolerance : null,
            RobotWidth = options.RobotWidth,
            SafetyMargin = options.SafetyMargin,
            KeepRobotsInParts = options.KeepRobotsInParts,
            IncludeCoverage = options.IncludeCoverage,
        };

    private static V1.Options ToMessage(PartitionOptions options)
    {
        var message = new V1.Options
        {
            Method = options.Method == Method.HertLumelsky ? V1.Method.HertLumelsky : V1.Method.Compact,
            Search = options.Search switch
            {
                SearchLevel.Fast => V1.SearchLevel.Fast,
                SearchLevel.Best => V1.SearchLevel.Best,
                _ => V1.SearchLevel.Balanced,
            },
            StartMode = options.StartMode == StartMode.Hint ? V1.StartMode.Hint : V1.StartMode.Anchored,
            RobotWidth = options.RobotWidth,
            SafetyMargin = options.SafetyMargin,
            KeepRobotsInParts = options.KeepRobotsInParts,
            IncludeCoverage = options.IncludeCoverage,
        };
        if (options.StartTolerance is { } tolerance)
            message.StartTolerance = tolerance;
        return message;
    }
}
