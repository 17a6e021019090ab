namespace FleetPartition.Core.Geometry;

/// <summary>
/// True lengths and areas in a frame's own coordinates, along edges that are straight in those coordinates.
/// </summary>
internal sealed class Surface(Frame frame)
{
    public const double EquatorRadius = 6378137;
    public const double EccentricitySquared = 6.69437999014e-3;
    public const double Degree = Math.PI / 180;

    /// <summary>The span of latitude over which three Gauss points integrate an area to 1e-12.</summary>
    private const double DegreesPerStep = 1;

    private static readonly double[] GaussNodes = [0.5 - Math.Sqrt(0.15), 0.5, 0.5 + Math.Sqrt(0.15)];
    private static readonly double[] GaussWeights = [5.0 / 18, 8.0 / 18, 5.0 / 18];

    public Frame Frame => frame;

    /// <summary>The lengths of one unit of x and one of y, at a given y.</summary>
    public Vec UnitsAt(double y)
    {
        if (frame == Frame.Planar)
            return new Vec(1, 1);
        var (sin, cos) = Math.SinCos(y * Degree);
        var flatteningTerm = 1 - EccentricitySquared * sin * sin;
        var primeVertical = EquatorRadius * Degree / Math.Sqrt(flatteningTerm);
        return new Vec(primeVertical * cos, primeVertical * (1 - EccentricitySquared) / flatteningTerm);
    }

    public double Length(Vec a, Vec b) => frame == Frame.Planar ? a.DistanceTo(b) : Integrate(a, b, null);

    public double Perimeter(Figure figure)
    {
        var length = 0.0;
        foreach (var ring in figure.Rings)
            for (int i = 0, previous = ring.Length - 1; i < ring.Length; previous = i++)
                length += Length(ring[previous], ring[i]);
        return length;
    }

    public double Area(Figure figure)
    {
        var area = 0.0;
        foreach (var ring in figure.Rings)
        {
            if (frame == Frame.Planar)
                area += RingMath.SignedArea(ring);
            else
                for (int i = 0, previous = ring.Length - 1; i < ring.Length; previous = i++)
                    area += Integrate(ring[previous], ring[i], ring[0].X);
        }

        return area;
    }

    /// <summary>An edge's length, or the signed area between it and a meridian.</summary>
    private double Integrate(Vec a, Vec b, double? meridian)
    {
        var edge = b - a;
        var steps = 1 + (int)(Math.Abs(edge.Y) / DegreesPerStep);
        var sum = 0.0;
        for (var step = 0; step < steps; step++)
        {
            for (var k = 0; k < GaussNodes.Length; k++)
            {
                var along = (step + GaussNodes[k]) / steps;
                var units = UnitsAt(a.Y + edge.Y * along);
                sum +=
                    GaussWeights[k]
                    * (
                        meridian is { } x
                            ? (a.X - x + edge.X * along) * units.X * edge.Y * units.Y
                            : new Vec(edge.X * units.X, edge.Y * units.Y).Length
                    );
            }
        }

        return sum / steps;
    }
}
