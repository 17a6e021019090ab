using FleetPartition.Core;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace FleetPartition.Generators;

/// <summary>Coordinates about the middle of a workspace, in metres if it is on the globe.</summary>
public sealed class TangentPlane
{
    private readonly Coordinate centre;
    private readonly Position scale = new(1, 1);

    public TangentPlane(Workspace workspace)
    {
        var bounds = workspace.Areas.ToGeometry().EnvelopeInternal;
        centre = bounds.Centre;
        if (workspace.Frame == Frame.Planar)
            return;
        scale = MetresInDegree(centre.Y);
        Error =
            1e-4
            + new[] { bounds.MinY, bounds.MaxY }.Max(latitude => Math.Abs(MetresInDegree(latitude).X / scale.X - 1));
    }

    /// <summary>The largest relative error of a length.</summary>
    public double Error { get; }

    public Coordinate Of(Position point) => new((point.X - centre.X) * scale.X, (point.Y - centre.Y) * scale.Y);

    public Geometry Of(IEnumerable<Shape> shapes)
    {
        var moved = shapes.Select(shape => shape.Map(point => new Position(Of(point).X, Of(point).Y))).ToGeometry();
        return moved.IsValid ? moved : GeometryFixer.Fix(moved);
    }

    /// <summary>A step in true lengths, as they are at its middle.</summary>
    public Position Step(Position from, Position to)
    {
        var units = Error == 0 ? scale : MetresInDegree((from.Y + to.Y) / 2);
        return new((to.X - from.X) * units.X, (to.Y - from.Y) * units.Y);
    }

    public Position ToPosition(Coordinate point) => new(point.X / scale.X + centre.X, point.Y / scale.Y + centre.Y);

    /// <summary>A polygon of the plane, in the workspace's coordinates.</summary>
    public Shape ToShape(Polygon polygon) => polygon.ToShape().Map(point => ToPosition(new(point.X, point.Y)));

    /// <summary>The usual series for the WGS 84 ellipsoid.</summary>
    private static Position MetresInDegree(double latitude)
    {
        double Cos(int times) => Math.Cos(times * double.DegreesToRadians(latitude));
        return new(111412.84 * Cos(1) - 93.5 * Cos(3) + 0.118 * Cos(5), 111132.92 - 559.82 * Cos(2) + 1.175 * Cos(4));
    }
}
