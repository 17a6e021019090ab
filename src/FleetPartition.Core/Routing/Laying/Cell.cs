using FleetPartition.Core.Geometry;
using FleetPartition.Core.Routing.Covering;

namespace FleetPartition.Core.Routing.Laying;

/// <summary>A stretch of one of a cell's lines, measured along the cell's direction.</summary>
internal readonly record struct Pass(int Line, double From, double To);

/// <summary>Evenly spaced parallel lines. Each has a strip, which reaches half way to the next.</summary>
/// <param name="Direction">Their direction.</param>
/// <param name="First">How far the first lies to the left of the origin.</param>
/// <param name="Spacing">The distance between them.</param>
/// <param name="Count">Their number.</param>
internal readonly record struct Lines(Vec Direction, double First, double Spacing, int Count)
{
    public double Offset(int line) => First + line * Spacing;

    public int LineAt(double offset) => (int)Math.Clamp((offset - First) / Spacing + 0.5, 0, Count - 1);

    public Vec PointAt(int line, double along) => Direction * along + Direction.Left * Offset(line);
}

/// <summary>Ground that is swept in one direction, with its passes by line and then along it.</summary>
/// <param name="Ground">The ground.</param>
/// <param name="Lines">The lines of the passes.</param>
/// <param name="Passes">The passes.</param>
/// <param name="Cost">An estimate of the cost of driving them, and of covering what they leave.</param>
internal sealed record Cell(List<Dash> Ground, Lines Lines, List<Pass> Passes, double Cost)
{
    public IEnumerable<Edge> Segments =>
        Passes.Select(pass => new Edge(Lines.PointAt(pass.Line, pass.From), Lines.PointAt(pass.Line, pass.To)));
}
