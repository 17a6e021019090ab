using FleetPartition.Formats.Geodesy;
using FleetPartition.Formats.Reading;
using FleetPartition.Formats.Writing;

namespace FleetPartition.Formats.Svg;

/// <summary>Fits a plan onto the picture, north up and true to shape at its middle latitude.</summary>
internal sealed class Viewport
{
    public const double Margin = 24;

    private const double LargestWidth = 900;
    private const double LargestHeight = 640;

    /// <summary>Room for the scale bar and the legend, whatever the map's shape.</summary>
    private const double SmallestWidth = 520;

    private readonly double? referenceLongitude;
    private readonly Position middle;
    private readonly Position pixelsPerUnit;

    public Viewport(Plan plan)
    {
        var inDegrees = plan.Partition.Frame == Frame.Wgs84;
        referenceLongitude = inDegrees ? plan.Outlines.First().X : null;
        var box = plan
            .Outlines.Concat(plan.Problem.Workspace.Areas.SelectMany(area => area.Shell))
            .Concat(plan.Partition.Regions.Select(region => region.Start))
            .Select(Unwrap)
            .Bounds();
        middle = new(box.Centre.X, box.Centre.Y);
        var length = inDegrees ? MetresPerDegree(middle.Y) : new(1, 1);
        PixelsPerLength = Math.Min(LargestWidth / (box.Width * length.X), LargestHeight / (box.Height * length.Y));
        pixelsPerUnit = new(PixelsPerLength * length.X, PixelsPerLength * length.Y);
        Width = Math.Round(Math.Max(box.Width * pixelsPerUnit.X, SmallestWidth) + 2 * Margin);
        Height = Math.Round(box.Height * pixelsPerUnit.Y + 2 * Margin);
    }

    public double Width { get; }

    /// <summary>Of the map alone, without the strip below it.</summary>
    public double Height { get; }

    /// <summary>Pixels to a metre, or to the unit of a planar frame.</summary>
    public double PixelsPerLength { get; }

    public Position ToPixels(Position point) =>
        new(
            Width / 2 + (Unwrap(point).X - middle.X) * pixelsPerUnit.X,
            Height / 2 - (point.Y - middle.Y) * pixelsPerUnit.Y
        );

    public string Line(IEnumerable<Position> points) =>
        "M" + string.Join(' ', points.Select(ToPixels).Select(pixel => $"{pixel.X:0.##},{pixel.Y:0.##}"));

    public string Outline(IEnumerable<Shape> shapes) =>
        string.Concat(shapes.SelectMany(Rings.AllRings).Where(ring => ring.Count > 0).Select(ring => Line(ring) + "Z"));

    private static Position MetresPerDegree(double latitude)
    {
        const double EccentricitySquared = TransverseMercator.Flattening * (2 - TransverseMercator.Flattening);
        var (sin, cos) = double.SinCosPi(latitude / 180);
        var shrink = 1 - EccentricitySquared * sin * sin;
        var across = double.DegreesToRadians(TransverseMercator.SemiMajorAxis) / Math.Sqrt(shrink);
        return new(across * cos, across * (1 - EccentricitySquared) / shrink);
    }

    private Position Unwrap(Position point) =>
        referenceLongitude is { } near ? point with { X = near + Math.IEEERemainder(point.X - near, 360) } : point;
}
