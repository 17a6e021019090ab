namespace FleetPartition.Core.Geometry;

/// <summary>
/// An affine frame with equal units on both axes, in which some ground lies within about 1 of the origin.
/// </summary>
/// <remarks>
/// On a plane the map is exact both ways: an exact shift, and a power of two. On the globe, points that went in
/// through <see cref="Keep"/> come back bit for bit.</remarks>
internal sealed class LocalFrame
{
    private readonly Vec origin;
    private readonly Vec scale;
    private readonly Dictionary<Vec, Vec>? kept;

    public LocalFrame(Box bounds, Surface surface)
    {
        origin = bounds.ExactOrigin;
        var units = surface.UnitsAt(bounds.Centre.Y);
        var stretch = units.X / units.Y;
        var extent = Math.Max(
            stretch * Math.Max(bounds.MaxX - origin.X, origin.X - bounds.MinX),
            Math.Max(bounds.MaxY - origin.Y, origin.Y - bounds.MinY)
        );
        scale = new Vec(stretch, 1) * Math.ScaleB(1, -Math.ILogB(Math.BitDecrement(extent)) - 1);
        Unit = units.Y / scale.Y;
        Resolution = new Vec(
            new Box(bounds.MinX, 0, bounds.MaxX, 0).Ulp * scale.X,
            new Box(0, bounds.MinY, 0, bounds.MaxY).Ulp * scale.Y
        ).Length;
        kept = surface.Frame == Frame.Planar ? null : [];
    }

    /// <summary>The true length of one local unit, at the middle of the ground.</summary>
    public double Unit { get; }

    /// <summary>How far a local point can move when it is rounded to the caller's coordinates.</summary>
    public double Resolution { get; }

    public Vec ToLocal(Vec point) => new((point.X - origin.X) * scale.X, (point.Y - origin.Y) * scale.Y);

    public Vec Keep(Vec point)
    {
        var local = ToLocal(point);
        kept?.TryAdd(local, point);
        return local;
    }

    public Vec ToWorld(Vec local) =>
        kept is not null && kept.TryGetValue(local, out var point)
            ? point
            : new Vec(local.X / scale.X + origin.X, local.Y / scale.Y + origin.Y);
}
