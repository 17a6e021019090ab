using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;
using FleetPartition.Core.Scheduling;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>Finds what faces an outline edge across its region, by walking the triangles in front of it.</summary>
internal sealed class NeckFinder(BorderMesh borders, BorderMeasurements measurements)
{
    /// <summary>
    /// Outlines that close in faster than this sine make a corner and not a neck. The push fades out from half of it.
    /// </summary>
    private const double CornerSlope = 0.5;

    /// <summary>
    /// An edge keeps only the tightest neck in each of so many parts, so a detailed wall pushes no harder than a plain
    /// one.
    /// </summary>
    private const int Parts = 8;

    /// <summary>The triangles that one walk may cross. It bounds the cost along a detailed wall.</summary>
    private const int LongestWalk = 96;

    /// <summary>With fewer border edges, the search is over before another core has joined it.</summary>
    private const int LeastEdgesToShare = 400;

    /// <summary>Each of so many slices of the border edges takes about as long as the walls and starts do.</summary>
    private const int Slices = 3;

    private readonly Mesh mesh = borders.Mesh;

    /// <summary>
    /// The edges of a walk. One from an outline edge keeps their ends too, with x along that edge and y away from it.
    /// </summary>
    private readonly (int Edge, Vec West, Vec East)[] waiting = new (int, Vec, Vec)[LongestWalk + 2];
    private readonly Neck[] tightest = new Neck[Parts];
    private readonly HashSet<int> searchedWalls = [];

    /// <summary>The finders that share a large search, each with what it found.</summary>
    private (NeckFinder Finder, List<Neck> Found)[]? helpers;

    /// <summary>Lists all necks that a move of the borders can widen, in the same order on any number of cores.</summary>
    public void FindAll(List<Neck> necks, CancellationToken cancellation)
    {
        if (measurements.Edges.Length >= LeastEdgesToShare)
        {
            FindSideBySide(necks, cancellation);
            return;
        }

        SearchBorders(measurements.Edges, necks, cancellation);
        SearchWallsAndStarts(necks);
    }

    private void FindSideBySide(List<Neck> necks, CancellationToken cancellation)
    {
        helpers ??=
        [
            .. Enumerable.Range(0, Slices + 1).Select(_ => (new NeckFinder(borders, measurements), new List<Neck>())),
        ];
        var count = measurements.Edges.Length;
        var lists = SideBySide.Run(helpers.Length, slice =>
        {
            var (finder, found) = helpers[slice];
            found.Clear();
            if (slice < Slices)
                finder.SearchBorders(
                    measurements.Edges[(count * slice / Slices)..(count * (slice + 1) / Slices)],
                    found,
                    cancellation
                );
            else
                finder.SearchWallsAndStarts(found);
            return found;
        });
        foreach (var found in lists)
            necks.AddRange(found);
    }

    private void SearchBorders(ReadOnlySpan<BorderEdge> edges, List<Neck> necks, CancellationToken cancellation)
    {
        foreach (ref readonly var border in edges)
        {
            cancellation.ThrowIfCancellationRequested();
            Search(border.HalfEdge, necks);
            Search(mesh.Twin(border.HalfEdge), necks);
        }
    }

    private void SearchWallsAndStarts(List<Neck> necks)
    {
        searchedWalls.Clear();
        foreach (var vertex in measurements.Vertices)
            if (borders[vertex].Kind != VertexKind.Fixed)
                SearchWallsRound(vertex, necks);
        for (var region = 0; region < borders.Anchors.Length; region++)
            SearchRoundStart(region, necks);
    }

    /// <summary>
    /// Searches from the walls that a vertex faces, across one triangle or two. Most walls face only other walls.
    /// </summary>
    private void SearchWallsRound(int vertex, List<Neck> necks)
    {
        foreach (var spoke in mesh.Spokes(vertex))
        {
            var rim = Mesh.Next(spoke);
            if (mesh.IsWall(rim))
                SearchWall(rim, vertex, necks);
            if (mesh.IsOutline(rim))
                continue;
            SearchWall(Mesh.Next(mesh.Twin(rim)), vertex, necks);
            SearchWall(Mesh.Previous(mesh.Twin(rim)), vertex, necks);
        }
    }

    private void Search(int edge, List<Neck> necks)
    {
        var claim = borders.Subproblem.Claims[mesh.LeftLabel(edge)];
        var origin = mesh.From(edge);
        var along = mesh.To(edge) - origin;
        var length = along.Length;
        var range = Math.Max(Neck.StrongForceRange * claim.LaneWidth, Neck.PreferredGapOverSide * claim.TargetSide);
        along /= length;
        var parts = Math.Clamp((int)(2 * length / range), 2, Parts);
        var isBorder = !mesh.IsWall(edge);
        for (var i = 0; i < parts; i++)
            tightest[i].Force = 0;

        waiting[0] = (edge, default, new Vec(length, 0));
        for (int next = 0, count = 1; next < count; next++)
        {
            var spoke = Mesh.Previous(waiting[next].Edge);
            var offset = mesh.From(spoke) - origin;
            var ahead = along.Dot(offset);
            var height = along.Cross(offset);
            var vertex = mesh.Origin(spoke);
            if (
                height > 0
                && height < range
                && ahead > 0
                && ahead < length
                && (isBorder || borders[vertex].Kind != VertexKind.Fixed)
            )
            {
                ref var known = ref tightest[Math.Min(parts - 1, (int)(ahead / length * parts))];
                var isFixed = borders[vertex].Kind == VertexKind.Fixed;
                var mayMatter = !isFixed || known.Force == 0 || height < known.Gap;
                var neck = mayMatter ? Between(edge, ahead / length, spoke, along.Left, height) : default;
                if (neck.Force > 0 && isFixed)
                    known = neck;
                else if (neck.Force > 0)
                    necks.Add(neck);
            }

            // Only edges that face away from ours are crossed, so the walk cannot come back.
            var (entry, west, east) = waiting[next];
            var apex = new Vec(ahead, height);
            if (count >= LongestWalk)
                continue;
            if (
                west.X < ahead
                && ahead > 0
                && west.X < length
                && Math.Min(west.Y, height) < range
                && !mesh.IsOutline(spoke)
            )
                waiting[count++] = (mesh.Twin(spoke), west, apex);
            if (
                ahead < east.X
                && east.X > 0
                && ahead < length
                && Math.Min(east.Y, height) < range
                && !mesh.IsOutline(Mesh.Next(entry))
            )
                waiting[count++] = (mesh.Twin(Mesh.Next(entry)), apex, east);
        }

        for (var i = 0; i < parts; i++)
            if (tightest[i].Force > 0)
                necks.Add(tightest[i]);
        if (measurements.LengthScaleAt(mesh.Origin(edge)) > 0)
            SearchRoundCorner(edge, range, necks);
    }

    /// <summary>Keeps borders half a lane away from a start.</summary>
    private void SearchRoundStart(int region, List<Neck> necks)
    {
        var claim = borders.Subproblem.Claims[region];
        var start = borders.Anchors[region];
        if (start < 0 || claim.SharesAnchor)
            return;
        var point = mesh.Point(start);
        var preferredGap = Math.Min(Neck.PreferredGapOverSide * claim.TargetSide, claim.StartSpacing) / 2;
        var count = 0;
        var range = Math.Max(preferredGap, Neck.StrongForceRange * claim.LaneWidth / 2);
        foreach (var spoke in mesh.Spokes(start))
            if (mesh.LeftLabel(spoke) == region && count < LongestWalk)
                waiting[count++].Edge = Mesh.Next(spoke);
        for (var next = 0; next < count; next++)
        {
            var edge = waiting[next].Edge;
            var along = point.NearestAlong(mesh.From(edge), mesh.To(edge));
            var offset = point - Vec.Lerp(mesh.From(edge), mesh.To(edge), along);
            if (mesh.IsWall(edge) || offset.Length >= range || (mesh.To(edge) - mesh.From(edge)).Cross(offset) <= 0)
                continue;
            if (mesh.IsBorder(edge))
            {
                var neck = new Neck
                {
                    Region = region,
                    Vertex = start,
                    Edge = edge,
                    From = mesh.Origin(edge),
                    To = mesh.Target(edge),
                    Along = along,
                    Normal = offset.Unit,
                    Gap = offset.Length,
                };
                neck.SetForces(preferredGap, claim.LaneWidth / 2, claim.LaneWidth / 2);
                necks.Add(neck);
            }
            else if (count < LongestWalk)
            {
                waiting[count++].Edge = Mesh.Next(mesh.Twin(edge));
                waiting[count++].Edge = Mesh.Previous(mesh.Twin(edge));
            }
        }
    }

    private void SearchWall(int edge, int facing, List<Neck> necks)
    {
        if (
            mesh.IsWall(edge)
            && mesh.Point(facing).NearestAlong(mesh.From(edge), mesh.To(edge)) is > 0 and < 1
            && searchedWalls.Add(edge)
        )
            Search(edge, necks);
    }

    /// <summary>Finds the vertex that faces a corner which juts into the region.</summary>
    private void SearchRoundCorner(int edge, double range, List<Neck> necks)
    {
        var corner = mesh.From(edge);
        var onward = mesh.To(edge) - corner;
        var backward = mesh.From(borders.OutlineInto(edge)) - corner;
        var best = default(Neck);
        for (var spoke = edge; !mesh.IsOutline(Mesh.Previous(spoke)); )
        {
            spoke = mesh.TurnLeft(spoke);
            var offset = mesh.To(spoke) - corner;
            if (offset.LengthSquared >= range * range || offset.Dot(onward) > 0 || offset.Dot(backward) > 0)
                continue;
            if (
                borders[mesh.Origin(edge)].Kind == VertexKind.Fixed
                && borders[mesh.Target(spoke)].Kind == VertexKind.Fixed
            )
                continue;
            var neck = Between(edge, 0, Mesh.Next(spoke), offset.Unit, offset.Length);
            if (neck.Force > best.Force)
                best = neck;
        }

        if (best.Force > 0)
            necks.Add(best);
    }

    private Neck Between(int edge, double along, int spoke, Vec normal, double gap)
    {
        var vertex = mesh.Origin(spoke);
        var region = mesh.LeftLabel(edge);
        var claim = borders.Subproblem.Claims[region];
        var neck = new Neck
        {
            Region = region,
            Vertex = vertex,
            Edge = edge,
            From = mesh.Origin(edge),
            To = mesh.Target(edge),
            Along = along,
            Normal = normal,
            Gap = gap,
        };
        var preferredGap = Neck.PreferredGapOverSide * claim.TargetSide;
        var into = borders.OutlineInto(spoke);
        if (into < 0)
            return neck;
        var onward = borders.OutlineFrom(spoke);

        // A neck stands for less lane as it closes. Otherwise the forces in a crowded door would far exceed all others.
        var steepest = 0.0;
        var span = Math.Min(claim.LaneWidth, Math.Sqrt(2 * gap * claim.LaneWidth));
        double LaneTowards(Vec neighbour)
        {
            var side = neighbour - mesh.Point(vertex);
            var length = side.Length;
            var slope = -side.Dot(normal) / length;
            steepest = Math.Max(steepest, slope);
            return Math.Min(Math.Min(length, mesh.Length(edge)), span / Math.Abs(slope)) / 4;
        }

        var before = LaneTowards(mesh.From(into));
        var after = LaneTowards(mesh.To(onward));
        var extent = span + before + after;
        neck.Before = (into, before / extent);
        neck.After = (onward, after / extent);

        // The weak force is left out at an obstacle that the region surrounds, since a border may touch that.
        if (borders[vertex].Ring >= 0 && !measurements.RingHasBorder[borders[vertex].Ring])
            preferredGap = 0;
        if (steepest < CornerSlope)
            neck.SetForces(preferredGap, claim.LaneWidth, extent * Math.Min(1, 2 - 2 * steepest / CornerSlope));
        return neck;
    }
}
