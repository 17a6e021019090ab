using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Compact.Relaxing;
using FleetPartition.Core.Dividing;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Tests.Compact;

/// <summary>A unit square with a layout drawn by hand, for testing the parts of the relaxation.</summary>
internal sealed class DrawnLayout
{
    public DrawnLayout(Site[] sites, double robotWidth, params double[][] regions)
    {
        var plot = new Plot
        {
            Rings = [Points(0, 0, 1, 0, 1, 1, 0, 1)],
            Sites = sites,
            Density = Density.Uniform,
            Resolution = 1e-16,
            RobotWidth = robotWidth,
        };
        Subproblem = SubproblemBuilder.Build(plot, Token);
        Layout = new Layout(Array.ConvertAll(regions, region => Edge.OfRings([Points(region)])));
        Borders = new BorderMesh(Subproblem, Layout, Budget);
        Measurements = new BorderMeasurements(Borders);
        Measurements.Update(Budget);
    }

    public SearchBudget Budget { get; } = new(double.PositiveInfinity, Token);

    public Subproblem Subproblem { get; }

    public Layout Layout { get; }

    public BorderMesh Borders { get; }

    public BorderMeasurements Measurements { get; }

    /// <summary>West and east, with a border from (0.5, 0) through a bend to (0.5, 1).</summary>
    public static DrawnLayout Halves(double bendX, Vec? westStart = null, double robotWidth = 0) =>
        new(
            [new(westStart, 0.5), new(null, 0.5)],
            robotWidth,
            [0, 0, 0.5, 0, bendX, 0.5, 0.5, 1, 0, 1],
            [0.5, 0, 1, 0, 1, 1, 0.5, 1, bendX, 0.5]
        );

    public int VertexAt(double x, double y) =>
        Enumerable
            .Range(0, Borders.Mesh.VertexCount)
            .Single(vertex => Borders.Mesh.HasVertex(vertex) && Borders.Mesh.Point(vertex) == new Vec(x, y));

    public double AreaOf(int region) => Borders.ToLayout().ToRings()[region].Sum(ring => RingMath.SignedArea(ring));

    public int CornersOf(int region) => Borders.ToLayout()[region].Length;

    private static Vec[] Points(params double[] coordinates) =>
        [.. coordinates.Chunk(2).Select(pair => new Vec(pair[0], pair[1]))];
}
