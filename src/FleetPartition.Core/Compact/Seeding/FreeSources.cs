using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Seeding;

/// <summary>Chooses the sources of free robots, by recursive bisection of the ground and the robots.</summary>
internal static class FreeSources
{
    /// <summary>Adds a vertex for each claim whose centre is <see cref="Mesh.None"/>.</summary>
    public static void Place(Mesh mesh, Subproblem subproblem, int[] centres, SeededRandom random)
    {
        var work = SeedMesh.WorkOfTriangles(mesh, subproblem);
        int[] triangles = [.. Enumerable.Range(0, mesh.TriangleCount)];
        int[] free = [.. Enumerable.Range(0, centres.Length).Where(i => centres[i] == Mesh.None)];
        var centroids = Array.ConvertAll(triangles, mesh.Centroid);
        var keys = new double[triangles.Length];
        random.Shuffle(free);

        var waiting = new Stack<(ArraySegment<int> Triangles, ArraySegment<int> Claims)>([(triangles, free)]);
        while (waiting.TryPop(out var part))
        {
            if (part.Claims.Count == 1 || part.Triangles.Count == 1)
            {
                var host = Middle(mesh, part.Triangles, centroids);
                var vertex = mesh.SplitTriangle(host, centroids[host]);
                foreach (var claim in part.Claims)
                    centres[claim] = vertex;
                continue;
            }

            var axis = LongAxis(part.Triangles, centroids);
            for (var i = 0; i < part.Triangles.Count; i++)
                keys[i] = centroids[part.Triangles[i]].Dot(axis);
            keys.AsSpan(0, part.Triangles.Count).Sort(part.Triangles.AsSpan());
            var half = part.Claims.Count / 2;
            var wanted =
                part.Triangles.Sum(t => work[t])
                * part.Claims[..half].Sum(i => subproblem.Claims[i].Work)
                / part.Claims.Sum(i => subproblem.Claims[i].Work);
            var cut = 1;
            for (; cut < part.Triangles.Count - 1; cut++)
            {
                wanted -= work[part.Triangles[cut - 1]];
                if (wanted <= 0)
                    break;
            }
            waiting.Push((part.Triangles[..cut], part.Claims[..half]));
            waiting.Push((part.Triangles[cut..], part.Claims[half..]));
        }
    }

    private static Vec LongAxis(ArraySegment<int> triangles, Vec[] centroids) =>
        triangles.Max(t => centroids[t].X) - triangles.Min(t => centroids[t].X)
        > triangles.Max(t => centroids[t].Y) - triangles.Min(t => centroids[t].Y)
            ? new Vec(1, 0)
            : new Vec(0, 1);

    /// <summary>A large triangle near the middle.</summary>
    private static int Middle(Mesh mesh, ArraySegment<int> triangles, Vec[] centroids)
    {
        var area = triangles.Sum(mesh.Area);
        var middle = triangles.Aggregate(default(Vec), (sum, t) => sum + centroids[t] * (mesh.Area(t) / area));
        return triangles.MaxBy(t => mesh.Area(t) / (area / 20 + (centroids[t] - middle).LengthSquared));
    }
}
