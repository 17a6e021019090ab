using Clipper2Lib;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Scheduling;

namespace FleetPartition.Core.Motion;

/// <summary>Erodes a figure by a disc with Clipper2, which computes on a grid of whole numbers.</summary>
/// <remarks>
/// Where the walls have detail smaller than the disc, as those of a scanned map do, it is 10 to 100 times as quick as
/// NetTopologySuite.
/// </remarks>
internal sealed class GridErosion
{
    private const double FewestCellsInRadius = 1e5;

    /// <summary>
    /// Where a level line meets more walls than this on average, NetTopologySuite is quicker. Not so among many holes,
    /// since its time grows with the square of their number.
    /// </summary>
    private const long MostWallsOnLevel = 100;

    /// <summary>This is about a twentieth of a second.</summary>
    private const long MostStepsInPlace = 500_000;

    private readonly Figure figure;
    private readonly double radius;
    private readonly Grid grid;
    private readonly Edge[] edges;
    private readonly double[] levels;

    /// <param name="figure">A figure that is not empty.</param>
    /// <param name="radius">The disc's radius.</param>
    public GridErosion(Figure figure, double radius)
    {
        this.figure = figure;
        this.radius = radius;
        grid = new Grid(figure.Bounds, radius);
        edges = Edge.OfRings(figure.Rings);
        levels = Array.ConvertAll(edges, edge => edge.From.Y);
        Array.Sort(levels);
    }

    public bool Suits =>
        radius * grid.Scale >= FewestCellsInRadius
        && SweepSteps(0) <= Math.Max(MostWallsOnLevel, figure.Rings.Length) * edges.Length;

    /// <summary>Rounding to the grid can make rings cross, so the caller must check the result.</summary>
    /// <param name="chordsPerQuarter">How many chords stand for a quarter circle.</param>
    /// <param name="cancellation">Stops the wait.</param>
    public Figure Apply(int chordsPerQuarter, CancellationToken cancellation)
    {
        var sagitta = radius * grid.Scale * (1 - double.CosPi(0.25 / chordsPerQuarter));
        var isLong = SweepSteps(radius) > MostStepsInPlace;
        var walls = isLong ? Pockets.Filled(figure, radius) : figure;
        return Offset(walls, new ClipperOffset(arcTolerance: sagitta), JoinType.Round, -radius, isLong, cancellation);
    }

    /// <summary>The figure grown by the radius, with sharp corners. The caller must check this result too.</summary>
    public Figure Grow(CancellationToken cancellation) =>
        Offset(
            figure,
            new ClipperOffset(),
            JoinType.Miter,
            radius,
            SweepSteps(radius) > MostStepsInPlace,
            cancellation
        );

    private Figure Offset(
        Figure walls,
        ClipperOffset offset,
        JoinType corners,
        double distance,
        bool isLong,
        CancellationToken cancellation
    )
    {
        Paths64 Run()
        {
            offset.AddPaths(grid.ToPaths(walls.Rings), corners, EndType.Polygon);
            Paths64 paths = [];
            offset.Execute(distance * grid.Scale, paths);
            return paths;
        }

        var rings = isLong ? Unstoppable.Run(Run, cancellation) : Run();
        return grid.ToFigure(rings, cancellation);
    }

    /// <summary>The library moves a level line over the figure. At each vertex, it visits all edges on that line.</summary>
    private long SweepSteps(double margin)
    {
        long Below(double level) => Array.BinarySearch(levels, level) is var at && at < 0 ? ~at : at;
        return edges.Sum(edge =>
            Below(Math.Max(edge.From.Y, edge.To.Y) + margin) - Below(Math.Min(edge.From.Y, edge.To.Y) - margin)
        );
    }
}
