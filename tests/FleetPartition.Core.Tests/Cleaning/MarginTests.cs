namespace FleetPartition.Core.Tests.Cleaning;

public class MarginTests
{
    [Fact]
    public void The_margin_is_reported_and_a_dock_on_the_wall_moves_in()
    {
        var answer = On(Field, At("a", 0, 30), At("b", 80, 30))
            .Around(Rectangle(40, 20, 60, 40))
            .With(new() { SafetyMargin = 2 })
            .Judged();
        Assert.Equal(96 * 56 - 24 * 24, answer.Area, 1e-9);
        Assert.Equal(5600 - answer.Area, answer.MarginArea, 1e-9);
        Assert.Equal(new Position(2, 30), answer.Regions[0].Start);
        Assert.Contains("safety margin", answer.Notice("START_MOVED").Message);
    }

    /// <summary>
    /// The buffer joins edges that turn by under 0.05 radians at one point, which can cost 1 − cos 0.05 of the margin.
    /// </summary>
    [Fact]
    public void No_ground_is_nearer_a_wall_than_the_margin()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var map = Maps.Of((MapKind)(seed % 5), new Random(seed));
            var margin = 0.3 + seed % 7 * 0.3;
            var ground = On(map, Free(1)).With(new() { SafetyMargin = margin }).Solve().Regions[0].Shapes.ToGeometry();
            Assert.InRange(ground.Distance(map.ToPolygon().Boundary), margin * Math.Cos(0.05), margin * (1 + 1e-9));
            Assert.InRange(ground.Area / map.ToPolygon().Buffer(-margin).Area, 0.95, 1.001);
        }
    }

    [Fact]
    public void On_the_globe_the_margin_is_in_metres_both_ways()
    {
        var problem = On(Rectangle(10, 60, 10.004, 60.001), Free(1)).OnGlobe();
        var whole = problem.Solve().Regions[0];
        Assert.Equal(5 * whole.Perimeter - 100, problem.With(new() { SafetyMargin = 5 }).Solve().MarginArea, 0.1);
    }

    [Fact]
    public void A_margin_that_closes_everything_or_a_robots_corridor_is_refused()
    {
        On(Field, Free(1)).With(new() { SafetyMargin = 31 }).Refused("EMPTY_WORKSPACE", "options.safety_margin");
        On([Field, Rectangle(100, 0, 150, 1)], At("a", 140, 0.5))
            .With(new() { SafetyMargin = 1 })
            .Refused("START_IN_MARGIN", "robots[0].start");
    }
}
