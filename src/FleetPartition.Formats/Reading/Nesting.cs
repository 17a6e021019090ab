using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using Position = FleetPartition.Core.Position;

namespace FleetPartition.Formats.Reading;

/// <summary>Finds which rings lie inside which.</summary>
internal sealed class Nesting
{
    private readonly STRtree<int> index = new();
    private readonly Lazy<IndexedPointInAreaLocator>[] locators;
    private readonly Envelope[] bounds;

    private Nesting(IReadOnlyList<Shape> shapes)
    {
        locators = [.. shapes.Select(shape => new Lazy<IndexedPointInAreaLocator>(() => new(shape.ToPolygon())))];
        bounds = [.. shapes.Select(shape => shape.Shell.Bounds())];
        for (var i = 0; i < shapes.Count; i++)
            index.Insert(bounds[i], i);
    }

    /// <summary>
    /// Gives each hole to the smallest shell round it. A hole that is in no shell is a shell wound the wrong way.
    /// </summary>
    public static List<Shape> Assemble(
        List<IReadOnlyList<Position>> shells,
        List<IReadOnlyList<Position>> holes,
        CancellationToken cancellation
    )
    {
        if (shells.Count == 0)
        {
            shells = [.. holes.OrderByDescending(Size).Take(1)];
            holes = [.. holes.OrderByDescending(Size).Skip(1)];
        }
        var shapes = shells.ConvertAll(shell => new Shape { Shell = shell });
        if (holes.Count == 0)
            return shapes;

        var nesting = new Nesting(shapes);
        var sizes = shells.ConvertAll(Size);
        var byShell = holes.ToLookup(hole =>
        {
            cancellation.ThrowIfCancellationRequested();
            return nesting
                .Candidates(hole)
                .OrderBy(i => sizes[i])
                .FirstOrDefault(
                    i =>
                        nesting.Locate(i, hole).FirstOrDefault(place => place != Location.Boundary)
                        == Location.Interior,
                    -1
                );
        });
        return
        [
            .. shapes.Select((shape, i) => shape with { Holes = [.. byShell[i]] }),
            .. byShell[-1].Select(ring => new Shape { Shell = ring }),
        ];

        static double Size(IReadOnlyList<Position> ring) => Math.Abs(ring.SignedArea());
    }

    private IEnumerable<int> Candidates(IReadOnlyList<Position> ring)
    {
        var box = ring.Bounds();
        return box.IsNull ? [] : index.Query(box).Where(i => bounds[i].Covers(box));
    }

    private IEnumerable<Location> Locate(int shape, IEnumerable<Position> ring) =>
        ring.Select(point => locators[shape].Value.Locate(new Coordinate(point.X, point.Y)));
}
