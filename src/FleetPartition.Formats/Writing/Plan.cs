using FleetPartition.Formats.Geodesy;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Writing;

/// <summary>Everything that a writer may draw on.</summary>
internal sealed record Plan(Problem Problem, Partition Partition, MapPlacement Placement)
{
    /// <summary>The problem, with a robot for each region even if a limit of area chose their number.</summary>
    public Problem Problem { get; init; } =
        Problem.Robots.Count > 0
            ? Problem
            : Problem with
            {
                Robots = [.. Partition.Regions.Select(region => new Robot { Id = region.RobotId })],
            };

    /// <summary>A writer whose work can far exceed the size of the plan checks this as it goes.</summary>
    public CancellationToken Cancellation { get; init; }

    public IEnumerable<Position> Outlines =>
        Partition.Regions.SelectMany(region => region.Shapes).SelectMany(shape => shape.Shell);

    /// <summary>Each piece of each region, with a file name of its own.</summary>
    public IEnumerable<(Region Region, Shape Shape, string Name)> Pieces()
    {
        var names = new FileNames();
        return Partition.Regions.SelectMany(region =>
            region.Shapes.Select(
                (shape, i) => (region, shape, names.For(region.RobotId, region.Shapes.Count > 1 ? $"-part{i + 1}" : ""))
            )
        );
    }

    /// <summary>The way into longitude, from -180 to 180, and latitude, for a format that has nothing else.</summary>
    public Func<Position, Position> ToDegrees(string format)
    {
        if (Partition.Frame == Frame.Wgs84)
            return Wrap;
        var projection = Projections.Of(Placement.Crs, Outlines.FirstOrDefault())
            ?? throw Refusal.CannotWrite(
                Placement.Crs is { } crs
                    ? $"{format} needs longitude and latitude, and {Refusal.Quote(CrsNames.Title(crs))} is not "
                        + $"a system that can be converted here. Convert the map to WGS 84 first."
                    : $"{format} needs longitude and latitude, and this map is planar with no place on the globe."
            );
        return point =>
            projection.ToDegrees(point) is var degrees && FrameRules.CouldBeDegrees(Wrap(degrees))
                ? Wrap(degrees)
                : throw Refusal.CannotWrite(
                    $"{format} needs longitude and latitude, and ({point.X:G9}, "
                        + $"{point.Y:G9}) has none in {Refusal.Quote(projection.System.Name)}."
                );

        static Position Wrap(Position point) =>
            Math.Abs(point.X) <= 180 ? point : point with { X = Math.IEEERemainder(point.X, 360) };
    }
}
