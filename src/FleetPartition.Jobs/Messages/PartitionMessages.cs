using FleetPartition.Core;

namespace FleetPartition.Jobs.Messages;

/// <summary>Answers, between the library's model and the API's messages.</summary>
internal static class PartitionMessages
{
    public static V1.Partition ToMessage(this Partition partition) =>
        new()
        {
            Regions = { partition.Regions.Select(ToMessage) },
            Frame = partition.Frame.ToMessage(),
            Area = partition.Area,
            BorderLength = partition.BorderLength,
            WorstShareError = partition.WorstShareError,
            Notices =
            {
                partition.Notices.Select(notice => new V1.Notice
                {
                    Code = notice.Code,
                    Message = notice.Message,
                    RobotIds = { notice.RobotIds },
                    Place = notice.Place?.ToMessage(),
                }),
            },
            HandOvers =
            {
                partition.HandOvers.Select(over => new V1.HandOver
                {
                    FromRobotId = over.FromRobotId,
                    ToRobotId = over.ToRobotId,
                    Work = over.Work,
                    Polygons = { over.Shapes.ToMessage() },
                }),
            },
            PartsLeftOut = { partition.PartsLeftOut.ToMessage() },
            MarginArea = partition.MarginArea,
            RouteSummary = partition.RouteSummary?.ToMessage(),
        };

    public static Partition ToModel(this V1.Partition partition) =>
        new()
        {
            Regions = [.. partition.Regions.Select(ToModel)],
            Frame = partition.Frame.ToModel(),
            Area = partition.Area,
            BorderLength = partition.BorderLength,
            WorstShareError = partition.WorstShareError,
            Notices =
            [
                .. partition.Notices.Select(notice => new Notice
                {
                    Code = notice.Code,
                    Message = notice.Message,
                    RobotIds = [.. notice.RobotIds],
                    Place = notice.Place?.ToModel(),
                }),
            ],
            HandOvers =
            [
                .. partition.HandOvers.Select(over => new HandOver
                {
                    FromRobotId = over.FromRobotId,
                    ToRobotId = over.ToRobotId,
                    Work = over.Work,
                    Shapes = over.Polygons.ToModel(),
                }),
            ],
            PartsLeftOut = partition.PartsLeftOut.ToModel(),
            MarginArea = partition.MarginArea,
            RouteSummary = partition.RouteSummary?.ToModel(),
        };

    private static V1.Region ToMessage(Region region)
    {
        var message = new V1.Region
        {
            RobotId = region.RobotId,
            Polygons = { region.Shapes.ToMessage() },
            Start = region.Start.ToMessage(),
            Home = region.Home?.ToMessage(),
            Area = region.Area,
            Work = region.Work,
            Share = region.Share,
            Perimeter = region.Perimeter,
            Compactness = region.Compactness,
            Route = region.Route?.ToMessage(),
            Outline = { region.Outline?.ToMessage() ?? [] },
            Neighbours =
            {
                region.Neighbours.Select(neighbour => new V1.Neighbour
                {
                    RobotId = neighbour.RobotId,
                    BorderLength = neighbour.BorderLength,
                }),
            },
        };
        if (region.ReachableShare is { } reachable)
            message.ReachableShare = reachable;
        if (region.Approach is { } approach)
            message.Approach = new()
            {
                Entry = approach.Entry.ToMessage(),
                Path = { approach.Path.ToMessage() },
                Length = approach.Length,
            };
        if (region.Coverage is { } coverage)
            message.Coverage = new() { Cells = { coverage.Cells.Select(ToMessage) }, SweepAngle = coverage.SweepAngle };
        return message;
    }

    private static Region ToModel(V1.Region region) =>
        new()
        {
            RobotId = region.RobotId,
            Shapes = region.Polygons.ToModel(),
            Start = region.Start?.ToModel() ?? default,
            Home = region.Home?.ToModel(),
            Area = region.Area,
            Work = region.Work,
            Share = region.Share,
            Perimeter = region.Perimeter,
            Compactness = region.Compactness,
            Neighbours =
            [
                .. region.Neighbours.Select(neighbour => new Neighbour
                {
                    RobotId = neighbour.RobotId,
                    BorderLength = neighbour.BorderLength,
                }),
            ],
            Route = region.Route?.ToModel(),
            Outline = region.Outline.Count > 0 ? region.Outline.ToModel() : null,
            ReachableShare = region.HasReachableShare ? region.ReachableShare : null,
            Approach = region.Approach is { } approach
                ? new()
                {
                    Entry = approach.Entry?.ToModel() ?? default,
                    Path = approach.Path.ToModel(),
                    Length = approach.Length,
                }
                : null,
            Coverage = region.Coverage is { } coverage
                ? new() { Cells = [.. coverage.Cells.Select(ToModel)], SweepAngle = coverage.SweepAngle }
                : null,
        };

    private static V1.ConvexCell ToMessage(ConvexCell cell) =>
        new() { Corners = { cell.Corners.ToMessage() }, Neighbours = { cell.Neighbours } };

    private static ConvexCell ToModel(V1.ConvexCell cell) =>
        new() { Corners = cell.Corners.ToModel(), Neighbours = [.. cell.Neighbours] };
}
