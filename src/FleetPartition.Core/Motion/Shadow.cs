using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Motion;

/// <summary>The points on the left of a line.</summary>
internal readonly record struct HalfPlane(Vec Through, Vec Direction)
{
    /// <summary>Positive inside, and negative outside.</summary>
    public double Side(Vec point) => Direction.Cross(point - Through);

    /// <summary>The points that lie ahead of a point, in some direction.</summary>
    public static HalfPlane Ahead(Vec of, Vec direction) => new(of, -direction.Left);
}

/// <summary>Convex ground that a tool does not get to from a segment: what some half-planes have in common.</summary>
internal readonly record struct Shadow(HalfPlane[] Bounds)
{
    /// <summary>
    /// Adds what a wall hides of the points within a radius, each from its nearest point on the segment. Ground is on
    /// a wall's left, so only a wall that is seen from its right hides any.
    /// </summary>
    public static void AddCast(Edge segment, Edge wall, double radius, ref List<Shadow>? shadows)
    {
        var (a, b) = segment;
        var behind = new HalfPlane(wall.From, wall.To - wall.From);
        if (behind.Side(a) >= 0 && behind.Side(b) >= 0)
            return;
        var length = segment.Length;
        var along = length > 0 ? (b - a) / length : new Vec(1, 0);
        var (one, other) = (along.Dot(wall.From - a), along.Dot(wall.To - a));
        var (low, high) = (Math.Max(0, Math.Min(one, other)), Math.Min(length, Math.Max(one, other)));
        double Across(double at) => Math.Abs(along.Cross(Vec.Lerp(wall.From, wall.To, (at - one) / (other - one)) - a));
        if (
            low < high
            && behind.Side(a + along * ((low + high) / 2)) < 0
            && Math.Min(Across(low), Across(high)) < radius
        )
            (shadows ??= []).Add(
                new([behind, HalfPlane.Ahead(a + along * low, along), HalfPlane.Ahead(a + along * high, -along)])
            );

        foreach (var (end, outward) in (ReadOnlySpan<(Vec, Vec)>)[(a, -along), (b, along)])
        {
            var cap = HalfPlane.Ahead(end, outward);
            var isInCap = cap.Side(wall.From) > 0 || cap.Side(wall.To) > 0;
            if (isInCap && behind.Side(end) < 0 && end.DistanceToSegment(wall.From, wall.To) < radius)
                (shadows ??= []).Add(new([behind, cap, new(end, end - wall.From), new(end, wall.To - end)]));
        }
    }

    /// <summary>What it holds of a stretch of a level line. That is nothing if its ends are not in order.</summary>
    public Stretch Within(double level, Stretch stretch)
    {
        var (from, to) = stretch;
        foreach (var (through, direction) in Bounds)
        {
            var height = direction.X * (level - through.Y);
            if (direction.Y > 0)
                to = Math.Min(to, through.X + height / direction.Y);
            else if (direction.Y < 0)
                from = Math.Max(from, through.X + height / direction.Y);
            else if (height < 0)
                return default;
            if (from >= to)
                return default;
        }

        return new Stretch(from, to);
    }

    public Shadow Grown(double margin) =>
        new(
            Array.ConvertAll(Bounds, bound =>
                bound with
                {
                    Through = bound.Through - bound.Direction.Unit.Left * margin,
                }
            )
        );

    /// <summary>What it holds of a convex ring, by the method of Sutherland and Hodgman.</summary>
    public Vec[] Within(Vec[] ring)
    {
        foreach (var bound in Bounds)
        {
            List<Vec> kept = [];
            foreach (var (from, to) in Edge.OfRings([ring]))
            {
                var (before, after) = (bound.Side(from), bound.Side(to));
                if (before >= 0)
                    kept.Add(from);
                if (before * after < 0)
                    kept.Add(Vec.Lerp(from, to, before / (before - after)));
            }

            ring = [.. kept];
        }

        return ring;
    }
}
