using System.Numerics;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using NetTopologySuite.Operation.OverlayNG;

namespace FleetPartition.Core.Tests.Meshing;

public class TriangulatorTests
{
    [Fact]
    public void Holes_that_touch_each_other_and_the_shell_are_triangulated()
    {
        var polygon = (Polygon)
            new WKTReader().Read(
                "POLYGON ((0 0,0 1,1 1,1 2,0 2,0 3,1 3,1 4,0 4,0 8,1 8,1 9,9 9,9 5,8 5,8 3,9 3,9 1,8 1,8 0,0 "
                    + "0),(8 6,7 6,7 5,8 5,8 6),"
                    + "(7 7,5 7,5 6,7 6,7 7),(7 3,7 2,8 2,8 3,7 3),(7 4,5 4,5 3,7 3,7 4),(3 5,4 5,4 6,3 6,3 5))"
            );
        AssertSound(
            Triangulator.Triangulate(RingsOf(polygon), cancellation: TestContext.Current.CancellationToken),
            polygon.Area
        );
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.3)]
    public void Random_grids_give_sound_meshes_before_and_after_refinement(double turn)
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            var cells =
                from x in Enumerable.Range(0, 10)
                from y in Enumerable.Range(0, 10)
                where random.NextDouble() < 0.75
                select Cell(x, y);
            var union = OverlayNGRobust.Union(cells.ToList());
            var polygon = (Polygon)
                Enumerable.Range(0, union.NumGeometries).Select(union.GetGeometryN).MaxBy(part => part.Area)!;
            var rings = RingsOf(polygon)
                .Select(ring => ring.Select(p => p * Math.Cos(turn) + p.Left * Math.Sin(turn)).ToArray())
                .ToArray();
            Vec[] extra =
            [
                .. Enumerable.Range(0, 5).Select(_ => new Vec(random.Next(20) / 2.0, random.Next(20) / 2.0)),
            ];

            var mesh = Triangulator.Triangulate(rings, extra, TestContext.Current.CancellationToken);
            AssertSound(mesh, polygon.Area);
            Refiner.Refine(mesh, 0.4, [(0, 0.01)], null, TestContext.Current.CancellationToken);
            AssertSound(mesh, polygon.Area);
            Assert.All(Enumerable.Range(0, mesh.TriangleCount), triangle => Assert.True(mesh.Area(triangle) < 0.25));
        }
    }

    [Fact]
    public void Long_edges_through_a_cloud_of_points_are_kept()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            Vec[] star =
            [
                .. Enumerable
                    .Range(0, 40)
                    .Select(i =>
                        new Vec(Math.Cos(i * Math.Tau / 40), Math.Sin(i * Math.Tau / 40)) * (0.05 + random.NextDouble())
                    ),
            ];
            Vec[] cloud =
            [
                .. Enumerable
                    .Range(0, 300)
                    .Select(_ => new Vec(2 * random.NextDouble() - 1, 2 * random.NextDouble() - 1)),
            ];
            var mesh = Triangulator.Triangulate([star], cloud, TestContext.Current.CancellationToken);
            AssertSound(mesh, star.Select((p, i) => p.Cross(star[(i + 1) % 40])).Sum() / 2);
            Assert.Equal(40, Enumerable.Range(0, mesh.HalfEdgeCount).Count(mesh.IsWall));
        }
    }

    [Fact]
    public void Crossing_outlines_are_an_error() =>
        Assert.Throws<PartitionFailedException>(() =>
            Triangulator.Triangulate(
                [
                    [new(0, 0), new(2, 1), new(2, 0), new(0, 1)],
                ],
                cancellation: TestContext.Current.CancellationToken
            )
        );

    [Fact]
    public void Predicates_agree_with_integer_arithmetic_on_nearly_degenerate_points()
    {
        var random = new Random(1);
        for (var i = 0; i < 5000; i++)
        {
            long step = random.NextInt64(1L << 40, 1L << 48);
            long rise = random.NextInt64(1L << 40, 1L << 48);
            (long X, long Y)[] p =
            [
                (step, rise),
                (-rise, step),
                (-step, -rise),
                (rise + random.Next(-1, 2), -step + random.Next(-1, 2)),
            ];
            var v = Array.ConvertAll(p, q => new Vec(q.X, q.Y));
            var outside =
                (BigInteger)p[3].X * p[3].X
                + (BigInteger)p[3].Y * p[3].Y
                - (BigInteger)step * step
                - (BigInteger)rise * rise;
            Assert.Equal(-outside.Sign, Predicates.InCircle(v[0], v[1], v[2], v[3]));
            Assert.Equal(
                ((BigInteger)p[3].X * step + (BigInteger)p[3].Y * rise).Sign,
                Predicates.Orient(v[1], default, v[3])
            );
        }
    }

    private static void AssertSound(Mesh mesh, double area)
    {
        for (var edge = 0; edge < mesh.HalfEdgeCount; edge++)
        {
            Assert.Equal(1, Predicates.Orient(mesh.From(edge), mesh.To(edge), mesh.Point(mesh.Apex(edge))));
            if (mesh.IsWall(edge))
            {
                Assert.Equal(edge, mesh.Leaving(mesh.Origin(edge)));
                continue;
            }

            Assert.Equal((edge, mesh.Target(edge)), (mesh.Twin(mesh.Twin(edge)), mesh.Origin(mesh.Twin(edge))));
            // Refinement leaves ties to rounding, and a near tie can be clear from one side only.
            Assert.False(ClearlyHoldsFarCorner(mesh, edge) && ClearlyHoldsFarCorner(mesh, mesh.Twin(edge)));
        }

        Assert.Equal(area, Enumerable.Range(0, mesh.TriangleCount).Sum(mesh.Area), 9);
    }

    private static bool ClearlyHoldsFarCorner(Mesh mesh, int edge) =>
        Predicates.InCircleIfClear(
            mesh.From(edge),
            mesh.To(edge),
            mesh.Point(mesh.Apex(edge)),
            mesh.Point(mesh.Apex(mesh.Twin(edge)))
        ) > 0;

    private static NetTopologySuite.Geometries.Geometry Cell(int x, int y) =>
        GeometryFactory.Default.ToGeometry(new Envelope(x, x + 1, y, y + 1));

    private static Vec[][] RingsOf(Polygon polygon) =>
        [
            .. polygon
                .Holes.Prepend(polygon.Shell)
                .Select(
                    (ring, i) =>
                        (ring.IsCCW == (i == 0) ? ring.Coordinates : ring.Coordinates.Reverse())
                            .Skip(1)
                            .Select(c => new Vec(c.X, c.Y))
                            .ToArray()
                ),
        ];
}
