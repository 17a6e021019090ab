using System.Text;
using FleetPartition.Formats.Reading;
using FleetPartition.Formats.Writing;
using NetTopologySuite.Geometries;
using Position = FleetPartition.Core.Position;

namespace FleetPartition.Formats.Ros;

/// <summary>
/// Writes a Nav2 keep-out mask for each robot: white in its region and on its way there, and black elsewhere.
/// </summary>
internal static class KeepOutWriter
{
    /// <summary>In metres: the room to each side of a path for a robot of unknown width.</summary>
    private const double UsualRoom = 0.5;

    /// <summary>
    /// On a map too small for the usual room, it is this part of the side of a square as large as the region.
    /// </summary>
    private const double MostRoomOfSide = 0.1;

    /// <summary>
    /// For a map that came with no grid: the usual cell of a ROS map, doubled until the mask is this small.
    /// </summary>
    private const double UsualResolution = 0.05;
    private const double MostOwnCells = 16e6;

    /// <summary>
    /// In cells. Nav2 keeps a robot out only of what the mask covers, so a mask of our own has a rim.
    /// </summary>
    private const int Rim = 20;

    /// <summary>All masks together: some seconds of work.</summary>
    private const double MostCells = 4e9;

    public static IEnumerable<NamedFile> Write(Plan plan)
    {
        if (plan.Partition.Frame == Frame.Wgs84)
            throw Refusal.CannotWrite("A Nav2 mask needs a map in metres, and this one is in longitude and latitude.");
        var grid = plan.Placement.Grid ?? GridRound(plan);
        if ((double)grid.Width * grid.Height * plan.Partition.Regions.Count > MostCells)
            throw Refusal.CannotWrite($"The masks would have more than the limit of {MostCells:N0} cells in all.");
        var site = new Site(plan, point => point);
        return plan
            .Fleet.Zip(plan.FileStems())
            .SelectMany(each =>
                Files(each.Second, grid, MaskOf(plan, each.First.Region, each.First.Robot, site, grid))
            );
    }

    private static MapGrid GridRound(Plan plan)
    {
        var paths = plan.Fleet.SelectMany(each => each.Region.Paths(each.Robot));
        var box = plan.Outlines.Concat(paths.SelectMany(path => path)).Bounds();
        var resolution = UsualResolution;
        while (Cells(box.Width) * Cells(box.Height) > MostOwnCells)
            resolution *= 2;
        return new(
            (int)Cells(box.Width),
            (int)Cells(box.Height),
            resolution,
            new(box.MinX - Rim * resolution, box.MinY - Rim * resolution),
            Yaw: 0
        );

        double Cells(double length) => Math.Ceiling(length / resolution) + 2 * Rim;
    }

    private static NamedFile[] Files(string name, MapGrid grid, Mask mask)
    {
        var yaml = $"""
            image: "{name}.pgm"
            mode: trinary
            resolution: {YamlFloat.Of(grid.Resolution)}
            origin: [{YamlFloat.Of(grid.Origin.X)}, {YamlFloat.Of(grid.Origin.Y)}, {YamlFloat.Of(grid.Yaw)}]
            negate: 0
            occupied_thresh: 0.65
            free_thresh: 0.196

            """;
        return
        [
            new(name + ".yaml", Encoding.UTF8.GetBytes(yaml.ReplaceLineEndings("\n"))),
            new(name + ".pgm", mask.Image),
        ];
    }

    private static Mask MaskOf(Plan plan, Region region, Robot robot, Site site, MapGrid grid)
    {
        var mask = new Mask(grid, plan.Cancellation);
        mask.Free(region.Ground);
        Position[][] paths = [.. region.Paths(robot).Select(path => path.ToArray())];
        foreach (var path in paths)
            mask.Free(path);
        mask.Free(RoomRound(plan, region, paths, site).Polygons().Select(Rings.ToShape));
        return mask;
    }

    /// <summary>The ground near the start, and near the paths where they leave the region.</summary>
    private static MultiPolygon RoomRound(Plan plan, Region region, Position[][] paths, Site site)
    {
        var width = plan.Problem.Options.RobotWidth;
        var room = width > 0 ? width : Math.Min(UsualRoom, MostRoomOfSide * Math.Sqrt(region.Area));
        var start = region.Start.ToCoordinate();

        // Robots that stand closer than their width were planned to leave over a disc of one width for each.
        var crowd = plan.Partition.Regions.Count(other => other.Start.ToCoordinate().Distance(start) <= width);
        var own = new Proximity(Figures.Union(region.Shapes, point => point).Offset(room / 100));
        var outside = paths
            .SelectMany(path => Figures.Line(Array.ConvertAll(path, Figures.ToCoordinate)).Segments())
            .Where(segment => !own.Covers(segment))
            .ToList();
        plan.Cancellation.ThrowIfCancellationRequested();
        var near = Figures.Union([
            new Point(start).Buffer(Math.Max(room, crowd * width)),
            .. outside.Select(segment => segment.Buffer(room)),
        ]);

        var isOnMap = site.Extent.Distance(new Point(start)) <= room / 100;
        return (isOnMap ? near.Inside(site.Extent) : near).Without(new MultiPolygon([.. site.ObstaclesAround(near)]));
    }
}
