using FleetPartition.Core;
using Google.Protobuf;

namespace FleetPartition.Jobs.Messages;

/// <summary>Problems, between the library's model and the API's messages.</summary>
internal static class ProblemMessages
{
    /// <exception cref="InvalidProblemException">An enum has a value that this version does not know.</exception>
    public static Problem ToModel(this V1.Problem problem) =>
        new()
        {
            Workspace = ToModel(problem.Workspace ?? new()),
            Robots = [.. problem.Robots.Select(ToModel)],
            Options = ToModel(problem.Options ?? new()),
            PreviousRegions =
            [
                .. problem.PreviousRegions.Select(region => new PreviousRegion
                {
                    RobotId = region.RobotId,
                    Shapes = region.Polygons.ToModel(),
                }),
            ],
            PreviousPlan = problem.PreviousPlan?.ToModel(),
            Progress =
            [
                .. problem.Progress.Select(each => new RobotProgress { RobotId = each.RobotId, Length = each.Length }),
            ],
        };

    public static V1.Problem ToMessage(this Problem problem) =>
        new()
        {
            Workspace = ToMessage(problem.Workspace),
            Robots = { problem.Robots.Select(ToMessage) },
            Options = ToMessage(problem.Options),
            PreviousRegions =
            {
                problem.PreviousRegions.Select(region => new V1.PreviousRegion
                {
                    RobotId = region.RobotId,
                    Polygons = { region.Shapes.ToMessage() },
                }),
            },
            PreviousPlan = problem.PreviousPlan?.ToMessage(),
            Progress =
            {
                problem.Progress.Select(each => new V1.RobotProgress { RobotId = each.RobotId, Length = each.Length }),
            },
        };

    private static Robot ToModel(V1.Robot message)
    {
        var robot = new Robot
        {
            Id = message.Id,
            Start = message.Start?.ToModel(),
            Home = message.Home?.ToModel(),
            Capacity = message.HasCapacity ? message.Capacity : 1,
        };
        return MachineFigure.All.Aggregate(robot, (known, figure) => figure.Set(known, FigureOf(message, figure)));
    }

    private static V1.Robot ToMessage(Robot robot)
    {
        var message = new V1.Robot
        {
            Id = robot.Id,
            Start = robot.Start?.ToMessage(),
            Home = robot.Home?.ToMessage(),
            Capacity = robot.Capacity,
        };
        SetFigures(message, figure => figure.Of(robot));
        return message;
    }

    private static double? FigureOf(IMessage message, MachineFigure figure)
    {
        var field = message.Descriptor.Fields[figure.Name].Accessor;
        return field.HasValue(message) ? (double)field.GetValue(message) : null;
    }

    private static void SetFigures(IMessage message, Func<MachineFigure, double?> valueOf)
    {
        foreach (var figure in MachineFigure.All)
            if (valueOf(figure) is { } value)
                message.Descriptor.Fields[figure.Name].Accessor.SetValue(message, value);
    }

    private static Workspace ToModel(V1.Workspace workspace) =>
        new()
        {
            Areas = workspace.Areas.ToModel(),
            Corridors =
            [
                .. workspace.Corridors.Select(each => new Corridor { Line = each.Line.ToModel(), Width = each.Width }),
            ],
            Obstacles = workspace.Obstacles.ToModel(),
            Zones =
            [
                .. workspace.Zones.Select(zone => new Zone { Shapes = zone.Polygons.ToModel(), Effort = zone.Effort }),
            ],
            Tracks = [.. workspace.Tracks.Select(each => new Track { Line = each.Line.ToModel(), Width = each.Width })],
            Frame = workspace.Frame.ToModel(),
        };

    private static V1.Workspace ToMessage(Workspace workspace) =>
        new()
        {
            Areas = { workspace.Areas.ToMessage() },
            Corridors =
            {
                workspace.Corridors.Select(each => new V1.Corridor
                {
                    Line = { each.Line.ToMessage() },
                    Width = each.Width,
                }),
            },
            Obstacles = { workspace.Obstacles.ToMessage() },
            Zones =
            {
                workspace.Zones.Select(zone => new V1.Zone
                {
                    Polygons = { zone.Shapes.ToMessage() },
                    Effort = zone.Effort,
                }),
            },
            Tracks =
            {
                workspace.Tracks.Select(each => new V1.Track { Line = { each.Line.ToMessage() }, Width = each.Width }),
            },
            Frame = workspace.Frame.ToMessage(),
        };

    private static PartitionOptions ToModel(V1.Options options) =>
        MachineFigure.OfFleet.Aggregate(WithoutFigures(options), (known, figure) =>
            figure.Set(known, FigureOf(options, figure))
        );

    private static PartitionOptions WithoutFigures(V1.Options options) =>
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
            Routes = options.Routes,
            RouteEnd = options.RouteEnd switch
            {
                V1.RouteEnd.Unspecified or V1.RouteEnd.Start => RouteEnd.Start,
                V1.RouteEnd.Anywhere => RouteEnd.Anywhere,
                var other => throw GeometryMessages.UnknownValue("options.route_end", (int)other),
            },
            Balance = options.Balance switch
            {
                V1.Balance.Unspecified or V1.Balance.Work => Balance.Work,
                V1.Balance.Time => Balance.Time,
                var other => throw GeometryMessages.UnknownValue("options.balance", (int)other),
            },
            SweepAngle = options.HasSweepAngle ? options.SweepAngle : null,
            ForgivenGap = options.HasForgivenGap ? options.ForgivenGap : null,
            Overlap = options.Overlap,
            Gap = options.Gap,
            Separation = options.Separation,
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
            Routes = options.Routes,
            Overlap = options.Overlap,
            Gap = options.Gap,
            Separation = options.Separation,

            // Defaults stay unset, so that a repeat of a request stored by an earlier release has the same bytes.
            RouteEnd = options.RouteEnd == RouteEnd.Anywhere ? V1.RouteEnd.Anywhere : V1.RouteEnd.Unspecified,
            Balance = options.Balance == Balance.Time ? V1.Balance.Time : V1.Balance.Unspecified,
        };
        if (options.StartTolerance is { } tolerance)
            message.StartTolerance = tolerance;
        if (options.SweepAngle is { } sweepAngle)
            message.SweepAngle = sweepAngle;
        if (options.ForgivenGap is { } forgivenGap)
            message.ForgivenGap = forgivenGap;
        SetFigures(message, figure => figure.Of(options));
        return message;
    }
}
