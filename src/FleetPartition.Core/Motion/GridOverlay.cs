using Clipper2Lib;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Scheduling;

namespace FleetPartition.Core.Motion;

/// <summary>Overlays and offsets of ground in the frame of routes, by Clipper2 on one grid.</summary>
/// <remarks>
/// What a robot has swept has thousands of edges that nearly coincide. On a grid they cannot make an overlay fail.
/// </remarks>
internal sealed class GridOverlay(FreeSpace space)
{
    /// <summary>A call with more points may take long, and so gets a thread of its own.</summary>
    private const int MostPointsInPlace = 20_000;

    /// <summary>A chord lies at most this part of the radius inside its arc.</summary>
    private const double ArcError = 0.003;

    /// <summary>A corner of under about 11 degrees is cut off. Any other comes back from an offset and its reverse.</summary>
    private const double MitreLimit = 10;

    private readonly Grid grid = new(space.Ground.Figure.Bounds, space.Ground.Figure.Bounds.Size);
    private readonly CancellationToken cancellation = space.Overlay.Cancellation;

    /// <summary>No two points of the workspace are further apart, so a larger offset changes nothing on it.</summary>
    public double Reach { get; } = 2 * space.Ground.Figure.Bounds.Size;

    public Paths64 ToPaths(IEnumerable<Vec[]> rings) => grid.ToPaths(rings);

    public Paths64 ToPaths(Figure figure) => grid.ToPaths(figure.Rings);

    /// <summary>A figure of the chart.</summary>
    public Paths64 FromChart(Figure figure) => ToPaths(figure.Map(space.Frame.FromChart));

    /// <summary>The polygons, whose rings may cross by a cell of the grid.</summary>
    public Figure ToFigure(Paths64 ground) => grid.ToFigure(ground, cancellation);

    /// <summary>The same as valid polygons.</summary>
    public Figure ToValidFigure(Paths64 ground) => space.Overlay.ToFigure(space.Overlay.Mended(ToFigure(ground)));

    /// <summary>The area on the ground.</summary>
    public double TrueArea(Paths64 ground) => space.Frame.Surface.Area(ToFigure(ground).Map(space.Frame.ToChart));

    /// <summary>The area in the frame.</summary>
    public double Area(Paths64 ground) => Clipper.Area(ground) / (grid.Scale * grid.Scale);

    public Paths64 Union(Paths64 one, Paths64 other) => Combine(ClipType.Union, one, other);

    public Paths64 Difference(Paths64 ground, Paths64 removed) => Combine(ClipType.Difference, ground, removed);

    public Paths64 Intersection(Paths64 one, Paths64 other) => Combine(ClipType.Intersection, one, other);

    /// <summary>Some ground grown by a distance, or shrunk if that is negative. Corners stay sharp.</summary>
    public Paths64 Mitred(Paths64 ground, double distance) => Offset(ground, distance, JoinType.Miter, EndType.Polygon);

    /// <summary>All within a distance of some ground.</summary>
    public Paths64 Dilated(Paths64 ground, double distance) =>
        Offset(ground, distance, JoinType.Round, EndType.Polygon);

    /// <summary>All within a distance of some open paths. A path may be one point.</summary>
    public Paths64 Around(IEnumerable<Vec[]> paths, double distance) =>
        Offset(ToPaths(paths), distance, JoinType.Round, EndType.Round);

    /// <summary>The same with square ends and corners, which take few vertices.</summary>
    public Paths64 Squared(IEnumerable<Vec[]> paths, double distance) =>
        Offset(ToPaths(paths), distance, JoinType.Square, EndType.Square);

    /// <summary>Some ground without what is nowhere wider than twice a distance.</summary>
    public Paths64 Opened(Paths64 ground, double distance) =>
        Intersection(Mitred(Mitred(ground, -distance), 2 * distance), ground);

    /// <summary>Some ground without the vertices that lie within a distance of the line between their neighbours.</summary>
    public Paths64 Simplified(Paths64 ground, double deviation) =>
        Union(Clipper.SimplifyPaths(ground, deviation * grid.Scale), []);

    private Paths64 Combine(ClipType kind, Paths64 one, Paths64 other) =>
        Run(() => Clipper.BooleanOp(kind, one, other, FillRule.NonZero), one.Concat(other));

    private Paths64 Offset(Paths64 paths, double distance, JoinType corners, EndType ends)
    {
        var cells = Math.Clamp(distance, -Reach, Reach) * grid.Scale;
        Paths64 Apply()
        {
            var offset = new ClipperOffset(MitreLimit, ArcError * Math.Abs(cells));
            offset.AddPaths(paths, corners, ends);
            Paths64 result = [];
            offset.Execute(cells, result);
            return result;
        }

        return Run(Apply, paths);
    }

    private Paths64 Run(Func<Paths64> call, IEnumerable<Path64> input)
    {
        cancellation.ThrowIfCancellationRequested();
        return input.Sum(path => path.Count) > MostPointsInPlace ? Unstoppable.Run(call, cancellation) : call();
    }
}
