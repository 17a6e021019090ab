namespace FleetPartition.Core.Geometry;

/// <summary>An axis-aligned rectangle.</summary>
internal readonly record struct Box(double MinX, double MinY, double MaxX, double MaxY)
{
    public static Box Empty =>
        new(double.PositiveInfinity, double.PositiveInfinity, double.NegativeInfinity, double.NegativeInfinity);

    public Vec Centre => new((MinX + MaxX) / 2, (MinY + MaxY) / 2);

    /// <summary>The longer side.</summary>
    public double Size => Math.Max(MaxX - MinX, MaxY - MinY);

    /// <summary>The gap between neighbouring doubles at its largest coordinate.</summary>
    public double Ulp
    {
        get
        {
            var largest = Math.Max(Math.Max(-MinX, MaxX), Math.Max(-MinY, MaxY));
            return Math.BitIncrement(largest) - largest;
        }
    }

    /// <summary>
    /// A point near the middle that can be subtracted from any point of the box, and added back, with no rounding.
    /// </summary>
    /// <remarks>
    /// It is a multiple of every coordinate's last bit, and no difference is larger than the coordinate it came from.
    /// </remarks>
    public Vec ExactOrigin => new(ExactOriginOf(MinX, MaxX), ExactOriginOf(MinY, MaxY));

    /// <summary>The corners, counter-clockwise.</summary>
    public Vec[] Corners => [new(MinX, MinY), new(MaxX, MinY), new(MaxX, MaxY), new(MinX, MaxY)];

    public static Box Of(Vec a, Vec b) =>
        new(Math.Min(a.X, b.X), Math.Min(a.Y, b.Y), Math.Max(a.X, b.X), Math.Max(a.Y, b.Y));

    public static Box Of(ReadOnlySpan<Vec> points)
    {
        var box = Empty;
        foreach (var point in points)
            box = box.With(new Box(point.X, point.Y, point.X, point.Y));
        return box;
    }

    public Box With(Box other) =>
        new(
            MinX < other.MinX ? MinX : other.MinX,
            MinY < other.MinY ? MinY : other.MinY,
            MaxX > other.MaxX ? MaxX : other.MaxX,
            MaxY > other.MaxY ? MaxY : other.MaxY
        );

    public Box Grown(double margin) => new(MinX - margin, MinY - margin, MaxX + margin, MaxY + margin);

    public bool Meets(in Box other) =>
        MinX <= other.MaxX && other.MinX <= MaxX && MinY <= other.MaxY && other.MinY <= MaxY;

    public bool Holds(in Box other) =>
        MinX <= other.MinX && other.MaxX <= MaxX && MinY <= other.MinY && other.MaxY <= MaxY;

    public double DistanceTo(Vec point) =>
        new Vec(
            Math.Max(0, Math.Max(MinX - point.X, point.X - MaxX)),
            Math.Max(0, Math.Max(MinY - point.Y, point.Y - MaxY))
        ).Length;

    private static double ExactOriginOf(double min, double max)
    {
        if (max < 0)
            return -ExactOriginOf(-max, -min);
        var step = Math.BitIncrement(max) - max;
        return min > 0 ? Math.Floor(Math.Min((min + max) / 2, 2 * min) / step) * step : 0;
    }
}
