using FleetPartition.Formats.Features;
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

    public ExportOptions Options { get; init; } = new();

    /// <summary>What the writer has to say.</summary>
    public List<Notice> Notices { get; } = [];

    public IEnumerable<(Region Region, Robot Robot)> Fleet => Partition.Regions.Zip(Problem.Robots);

    /// <summary>
    /// The metres in the unit of the plan's lengths. A grid that is nearly true to scale counts as true.
    /// </summary>
    public double Metres =>
        MapUnit.Of(Partition.Frame, Placement, Outlines) is { IsMetre: false } unit ? unit.Metres : 1;

    public IEnumerable<Position> Outlines =>
        Partition.Regions.SelectMany(region => region.Shapes).SelectMany(shape => shape.Shell);

    /// <summary>A file name for each region.</summary>
    public string[] FileStems()
    {
        var names = new FileNames();
        return [.. Partition.Regions.Select(region => names.For(region.RobotId))];
    }

    /// <summary>Each piece of each region, with a file name of its own.</summary>
    public IEnumerable<(Region Region, Shape Shape, string Name)> Pieces()
    {
        var names = new FileNames();
        return Partition.Regions.SelectMany(region =>
            region.Ground.Select(
                (shape, i) =>
                    (region, shape, names.For(region.RobotId, FileNames.Suffix("part", i, region.Ground.Count)))
            )
        );
    }

    public void Note(string code, string message) => Notices.Add(new() { Code = code, Message = message });

    /// <summary>Notes something of some robots, unless there are none. The message is made from their names.</summary>
    public void Note(string code, IEnumerable<string> robotIds, Func<string, string> message)
    {
        string[] ids = [.. robotIds.Distinct()];
        if (ids.Length > 0)
            Notices.Add(
                new()
                {
                    Code = code,
                    Message = message(Listing.Of(ids)),
                    RobotIds = ids,
                }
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
    }

    public static Position Wrap(Position degrees) =>
        Math.Abs(degrees.X) <= 180 ? degrees : degrees with { X = Math.IEEERemainder(degrees.X, 360) };
}
