using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using NetTopologySuite.Geometries.Prepared;

namespace FleetPartition.Core.Tests.Motion;

public class ShortestPathTests
{
    [Fact]
    public void A_path_between_two_points_is_as_short_as_any_over_the_corners()
    {
        for (var seed = 0; seed < 16; seed++)
        {
            var random = new Random(seed);
            var space = Cleaner.Clean(On(Maps.Of((MapKind)(seed % 4), random), Free(1)), Token).Space;
            var (room, overlay) = (space.RoomAt(0), space.Overlay);
            var ground = PreparedGeometryFactory.Prepare(overlay.ToShapes(room.Figure).Buffer(1e-7, 1));
            bool Sees(Vec one, Vec other) =>
                one == other
                || ground.Covers(
                    overlay.ToLines([
                        [one, other],
                    ])
                );
            Vec OnWall() =>
                room.Edges[random.Next(room.Edges.Length)] is var (from, to)
                    ? Vec.Lerp(from, to, random.NextDouble())
                    : default;
            var (start, goals) = (OnWall(), Enumerable.Range(0, 6).Select(_ => OnWall()).ToArray());

            // Dijkstra over every pair of points that see each other.
            var lengths = room
                .Edges.Select(edge => edge.From)
                .Concat(goals)
                .Distinct()
                .ToDictionary(point => point, _ => double.PositiveInfinity);
            lengths[start] = 0;
            for (var open = lengths.Keys.ToHashSet(); open.Count > 0; )
            {
                var here = open.MinBy(point => lengths[point]);
                open.Remove(here);
                foreach (
                    var next in open.Where(next =>
                        lengths[here] + here.DistanceTo(next) < lengths[next] && Sees(here, next)
                    )
                )
                    lengths[next] = lengths[here] + here.DistanceTo(next);
            }

            var paths = new RoomPaths(room);
            foreach (var goal in goals)
            {
                var steps = Edge.OfPath(paths.Between(start, goal)).ToArray();
                Assert.All(steps, step => Assert.True(Sees(step.From, step.To), $"seed {seed} leaves the ground"));
                Assert.Equal(lengths[goal], steps.Sum(step => step.Length), 1e-5);
            }
        }
    }
}
