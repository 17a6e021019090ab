using System.Text;
using FleetPartition.Formats.Reading;
using FleetPartition.Formats.Writing;

namespace FleetPartition.Formats.Ros;

/// <summary>
/// Writes a Nav2 keep-out mask for each robot: white where a cell's centre lies in its region, and black elsewhere.
/// </summary>
internal static class KeepOutWriter
{
    private const byte Free = 254;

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
        var names = new FileNames();
        return plan.Partition.Regions.SelectMany(region =>
            Files(names.For(region.RobotId), region, grid, plan.Cancellation)
        );
    }

    private static MapGrid GridRound(Plan plan)
    {
        var box = plan.Outlines.Bounds();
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

    private static NamedFile[] Files(string name, Region region, MapGrid grid, CancellationToken cancellation)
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
            new(name + ".pgm", Mask(region, grid, cancellation)),
        ];
    }

    private static byte[] Mask(Region region, MapGrid grid, CancellationToken cancellation)
    {
        var header = Encoding.ASCII.GetBytes($"P5\n{grid.Width} {grid.Height}\n255\n");
        var image = new byte[header.Length + grid.Width * grid.Height];
        header.CopyTo(image, 0);
        var crossings = Crossings(region, grid, cancellation);
        crossings.Sort();
        for (var i = 0; i + 1 < crossings.Count; i += 2)
        {
            var (row, left) = crossings[i];
            image
                .AsSpan(header.Length + (grid.Height - 1 - row) * grid.Width + left, crossings[i + 1].Column - left)
                .Fill(Free);
        }
        return image;
    }

    /// <summary>
    /// Where the rings cross each row's centre line. Both neighbours reckon a shared edge from its lower end, so each
    /// cell goes to one of them.
    /// </summary>
    private static List<(int Row, int Column)> Crossings(Region region, MapGrid grid, CancellationToken cancellation)
    {
        var crossings = new List<(int, int)>();
        foreach (var ring in region.Shapes.SelectMany(shape => shape.Map(grid.ToCells).AllRings()))
        {
            foreach (var (from, to) in ring.Zip(ring.Closed().Skip(1)))
            {
                cancellation.ThrowIfCancellationRequested();
                var (low, high) = from.Y < to.Y ? (from, to) : (to, from);
                for (var row = FirstCentreFrom(low.Y, grid.Height); row < FirstCentreFrom(high.Y, grid.Height); row++)
                    crossings.Add(
                        (
                            row,
                            FirstCentreFrom(
                                low.X + (high.X - low.X) * (row + 0.5 - low.Y) / (high.Y - low.Y),
                                grid.Width
                            )
                        )
                    );
            }
        }
        return crossings;
    }

    private static int FirstCentreFrom(double coordinate, int cells) =>
        (int)Math.Clamp(Math.Ceiling(coordinate - 0.5), 0, cells);
}
