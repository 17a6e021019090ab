using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Recovery;
using FleetPartition.Core.Verification.Routes;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Distance;

namespace FleetPartition.Core.Tests.Motion;

/// <summary>The oracle is each point's distance from the walls, which needs no offset.</summary>
public class ErosionTests
{
    private readonly Overlay overlay = new(default, Token);

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void An_erosion_holds_the_points_that_are_a_radius_from_every_wall(int seed)
    {
        var (ground, radius) = GroundOf(seed);
        Assert.True(new GridErosion(overlay.ToFigure(ground), radius).Suits);

        var eroded = FallbackLog.Watch(
            (fallback, _) => Assert.Fail($"{fallback}"),
            () => overlay.Collect(overlay.Erode(ground, radius))
        );

        Assert.True(eroded.IsValid);
        AssertLiesAt(ground, eroded, -radius, mostShort: 0.006);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_dilation_by_rings_holds_the_points_within_a_radius(int seed)
    {
        var (ground, radius) = GroundOf(seed);

        var dilated = Offsets.DilateByRings(ground, radius);

        Assert.True(dilated.IsValid);
        AssertLiesAt(ground, dilated, radius, mostShort: 0.031);
    }

    [Theory]
    [InlineData(0, 0.02)]
    [InlineData(1, 0.05)]
    [InlineData(2, 0.1)]
    public void Filling_the_pockets_of_detailed_walls_leaves_the_erosion_as_it_was(int seed, double radiusOverSize)
    {
        var ground = Maps.Lake(12_000, 4, new Random(seed)).ToPolygon();
        var radius = radiusOverSize * ground.EnvelopeInternal.MaxExtent;

        var eroded = overlay.Collect(overlay.Erode(ground, radius));

        Assert.InRange(Pockets.Filled(overlay.ToFigure(ground), radius).VertexCount, 1, 8000);
        Assert.False(eroded.IsEmpty);
        AssertLiesAt(ground, eroded, -radius, mostShort: 0.007);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_verifiers_erosion_holds_only_points_that_are_a_radius_from_every_wall(int seed)
    {
        var (ground, radius) = GroundOf(seed);

        var eroded = overlay.ToShapes(SureRooms.Of(overlay.ToFigure(ground), radius, overlay));

        Assert.True(eroded.IsValid);
        Assert.InRange(ground.Boundary.Distance(eroded) / radius, 1 - 1e-6, 1.006);
        AssertLiesAt(ground, eroded, -radius, mostShort: 0.01);
    }

    [Fact]
    public void A_disc_larger_than_the_ground_fits_nowhere()
    {
        var (ground, _) = GroundOf(0);

        Assert.Empty(overlay.Erode(ground, ground.EnvelopeInternal.MaxExtent));
        Assert.Empty(overlay.Erode(ground, 1e6 * ground.EnvelopeInternal.MaxExtent));
    }

    [Fact]
    public void An_erosion_that_is_not_valid_is_done_again_and_counted()
    {
        List<Fallback> heard = [];

        var result = FallbackLog.Watch(
            (fallback, _) => heard.Add(fallback),
            () => Fallbacks.Erosion(() => "crossed", each => each != "crossed", () => "buffered")
        );

        Assert.Equal("buffered", result);
        Assert.Equal([Fallback.SlowerErosion], heard);
    }

    private static (Polygon Ground, double Radius) GroundOf(int seed)
    {
        var random = new Random(seed);
        var shape = (seed % 3) switch
        {
            0 => Maps.Lake(400, 6, random),
            1 => Maps.Maze(random, 8, 8),
            _ => CostlyCases.Of(CostlyKind.Orchard, 6, random).Workspace.Areas[0],
        };
        var ground = shape.ToPolygon();
        return (ground, ground.EnvelopeInternal.MaxExtent * (0.004 + 0.03 * random.NextDouble()));
    }

    private static void AssertLiesAt(
        Polygon ground,
        NetTopologySuite.Geometries.Geometry offset,
        double distance,
        double mostShort
    )
    {
        var walls = new IndexedFacetDistance(ground);
        var inGround = new IndexedPointInAreaLocator(ground);
        var inOffset = new IndexedPointInAreaLocator(offset);
        var bounds = ground.EnvelopeInternal.Copy();
        bounds.ExpandBy(2 * Math.Abs(distance));
        var random = new Random(1);
        for (var i = 0; i < 2000; i++)
        {
            var point = new Point(
                bounds.MinX + bounds.Width * random.NextDouble(),
                bounds.MinY + bounds.Height * random.NextDouble()
            );
            var outside = walls.Distance(point) * (inGround.Locate(point.Coordinate) == Location.Interior ? -1 : 1);
            if (Math.Abs(outside - distance) > mostShort * Math.Abs(distance))
                Assert.True(
                    (inOffset.Locate(point.Coordinate) == Location.Interior) == outside < distance,
                    $"{point} is {outside} outside the ground"
                );
        }
    }
}
