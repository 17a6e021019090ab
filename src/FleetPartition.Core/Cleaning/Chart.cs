using System.Collections.Concurrent;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Cleaning;

/// <summary>The caller's coordinates without the jump at longitude 180. What goes in comes back bit for bit.</summary>
internal sealed class Chart
{
    private const double Turn = 360;

    private readonly bool isGlobe;
    private readonly bool wraps;
    private readonly double middle;
    private readonly ConcurrentDictionary<double, double> givenLongitudes = [];

    public Chart(Workspace workspace)
    {
        isGlobe = workspace.Frame == Frame.Wgs84;
        var bounds = Box.Empty;
        foreach (var shell in workspace.Areas.Select(area => area.Shell).Where(shell => shell.Count > 0))
        {
            middle = bounds == Box.Empty ? shell[0].X : bounds.Centre.X;
            var ring = Unwrap(shell);
            bounds = bounds.With(Box.Of(ring));
            for (var i = 0; i < ring.Length; i++)
                wraps |= ring[i].X != shell[i].X;
        }

        Bounds = bounds;
        middle = bounds.Centre.X;
    }

    /// <summary>Round the workspace's outlines.</summary>
    public Box Bounds { get; }

    /// <summary>Whether going the short way along each edge of a ring takes it once round the globe.</summary>
    public bool CirclesPole(Vec[] ring) => isGlobe && ring.Length > 0 && Math.Abs(ring[^1].X - ring[0].X) > Turn / 2;

    public Vec ToVec(Position position) => ToRing([position])[0];

    public Vec[] ToRing(IReadOnlyList<Position> positions)
    {
        var ring = Unwrap(positions);
        for (var i = 0; wraps && i < ring.Length; i++)
            if (Wrap(ring[i].X) != positions[i].X && Math.Abs(ring[i].X) != Turn / 2)
                givenLongitudes.TryAdd(ring[i].X, positions[i].X);
        return ring;
    }

    public Position ToPosition(Vec point) =>
        new(
            !wraps ? point.X
                : givenLongitudes.TryGetValue(point.X, out var given) ? given
                : Wrap(point.X),
            point.Y
        );

    public Position[] ToPositions(Vec[] points) => Array.ConvertAll(points, ToPosition);

    public Shape[] ToShapes(Figure figure) =>
        Array.ConvertAll(figure.Polygons, rings => new Shape
        {
            Shell = ToPositions(rings[0]),
            Holes = Array.ConvertAll(rings[1..], ToPositions),
        });

    private static double Wrap(double longitude) =>
        longitude > Turn / 2 ? longitude - Turn
        : longitude < -Turn / 2 ? longitude + Turn
        : longitude;

    private Vec[] Unwrap(IReadOnlyList<Position> positions)
    {
        var ring = new Vec[positions.Count];
        for (var i = 0; i < ring.Length; i++)
            ring[i] = Shifted(positions[i], isGlobe && i > 0 ? Math.Round((ring[i - 1].X - positions[i].X) / Turn) : 0);
        var turns = isGlobe && ring.Length > 0 ? Math.Round((middle - Box.Of(ring).Centre.X) / Turn) : 0;
        for (var i = 0; turns != 0 && i < ring.Length; i++)
            ring[i] = Shifted(positions[i], turns + Math.Round((ring[i].X - positions[i].X) / Turn));
        return ring;
    }

    private static Vec Shifted(Position position, double turns) =>
        new(turns == 0 ? position.X : position.X + turns * Turn, position.Y);
}
