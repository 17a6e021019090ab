using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Tests.Verification;

public class CommonAreaTests
{
    [Fact]
    public void The_common_area_of_two_maps_is_that_of_their_overlay()
    {
        var overlay = new Overlay(default, Token);
        var kinds = Enum.GetValues<MapKind>();
        for (var seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            var one = Maps.Of(kinds[random.Next(kinds.Length)], random).ToPolygon();

            // A map shares every edge with itself.
            var other = seed % 5 == 0 ? one : Maps.Of(kinds[random.Next(kinds.Length)], random).ToPolygon();

            var measured = new CommonArea(overlay.ToFigure(one).Rings).With(overlay.ToFigure(other).Rings, Token);

            Assert.Equal(overlay.Intersection(one, other).Area, measured, 1e-9 * (one.Area + other.Area));
        }
    }
}
