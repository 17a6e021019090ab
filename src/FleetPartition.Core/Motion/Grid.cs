using Clipper2Lib;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Motion;

/// <summary>The way to Clipper2, which computes on whole numbers, and back.</summary>
/// <param name="bounds">All points lie within this box.</param>
/// <param name="margin">Or this much outside it.</param>
internal sealed class Grid(Box bounds, double margin)
{
    /// <summary>The box spans about 2 to this power of the grid's cells.</summary>
    private const int Bits = 40;

    private readonly Vec origin = new(bounds.MinX, bounds.MinY);

    /// <summary>The cells in a unit of length.</summary>
    public double Scale { get; } = Math.ScaleB(1, Bits - Math.ILogB(bounds.Size + margin));

    public Paths64 ToPaths(IEnumerable<Vec[]> rings) => [.. rings.Select(ToPath)];

    /// <summary>Rounding to the grid can make rings cross, so the caller must check the result.</summary>
    /// <remarks>The library's own nesting of holes takes time in proportion to their number times the shell's vertices.</remarks>
    public Figure ToFigure(Paths64 rings, CancellationToken cancellation) =>
        Assembler.Assemble(new EdgeGraph([rings.ConvertAll(ToRing)], cancellation), cancellation)[0];

    private Path64 ToPath(Vec[] ring) =>
        [.. ring.Select(point => new Point64((point.X - origin.X) * Scale, (point.Y - origin.Y) * Scale))];

    private Vec[] ToRing(Path64 path) =>
        [.. path.Select(point => new Vec(point.X / Scale + origin.X, point.Y / Scale + origin.Y))];
}
