namespace FleetPartition.Core.Geometry;

/// <summary>A point or a direction in the local frame.</summary>
internal readonly record struct Vec(double X, double Y)
{
    public double LengthSquared => X * X + Y * Y;

    public double Length => Math.Sqrt(X * X + Y * Y);

    /// <summary>This direction turned a quarter counter-clockwise.</summary>
    public Vec Left => new(-Y, X);

    public Vec Unit => this / Length;

    public static Vec operator +(Vec a, Vec b) => new(a.X + b.X, a.Y + b.Y);

    public static Vec operator -(Vec a, Vec b) => new(a.X - b.X, a.Y - b.Y);

    public static Vec operator -(Vec a) => new(-a.X, -a.Y);

    public static Vec operator *(Vec a, double factor) => new(a.X * factor, a.Y * factor);

    public static Vec operator /(Vec a, double divisor) => new(a.X / divisor, a.Y / divisor);

    public static Vec Lerp(Vec a, Vec b, double t) => new(a.X + (b.X - a.X) * t, a.Y + (b.Y - a.Y) * t);

    public double Dot(Vec other) => X * other.X + Y * other.Y;

    public double Cross(Vec other) => X * other.Y - Y * other.X;

    public double DistanceTo(Vec other) => (other - this).Length;

    /// <summary>Where the nearest point of the segment from a to b lies along it, from 0 to 1.</summary>
    public double NearestAlong(Vec a, Vec b)
    {
        var edge = b - a;
        var along = (this - a).Dot(edge);
        var squared = edge.LengthSquared;
        return along <= 0 ? 0
            : along >= squared ? 1
            : along / squared;
    }

    public double DistanceToSegment(Vec a, Vec b) => Math.Sqrt(SquaredDistanceToSegment(a, b));

    public double SquaredDistanceToSegment(Vec a, Vec b) => (Lerp(a, b, NearestAlong(a, b)) - this).LengthSquared;
}
